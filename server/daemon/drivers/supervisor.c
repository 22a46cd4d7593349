#include "server/daemon/drivers/supervisor.h"

#include "protocol/driver/description.h"
#include "server/daemon/drivers/backoff.h"

enum {
    MOST_PER_CORE = 4
};
/* A render that has taken this long no longer counts as using a core's process. */
static const double LONG_RENDER_SECONDS = 0.5;
static const double SURPLUS_IDLE_SECONDS = 30;

static sp_driver *first_named(const sp_server *server, const char *name) {
    sp_driver *driver;
    TAILQ_FOREACH(driver, &server->drivers, link) {
        if (!driver->ending && sp_same(driver->name, name))
            return driver;
    }
    return NULL;
}

bool sp_driver_exists(const sp_server *server, const char *name) {
    return first_named(server, name) != NULL;
}

const sp_driver *sp_driver_find(const sp_server *server, const char *name, const char *format) {
    const sp_driver *driver;
    TAILQ_FOREACH(driver, &server->drivers, link) {
        if (!driver->ending && !sp_is_nil(driver->description) &&
            (!name || sp_same(driver->name, name)) &&
            (!format || sp_media_type(driver->description, format).size))
            return driver;
    }
    return NULL;
}

/* The processes of one driver. */
typedef struct {
    sp_driver *idle;
    size_t alive, fresh;
    bool spare_coming; /* one that is starting has no render of its own */
} crew;

static crew muster(const sp_server *server, const char *name, double now) {
    crew found = {0};
    sp_driver *driver;
    TAILQ_FOREACH(driver, &server->drivers, link) {
        if (driver->ending || !sp_same(driver->name, name))
            continue;
        found.alive++;
        found.fresh += now - driver->since < LONG_RENDER_SECONDS || sp_is_nil(driver->description);
        found.spare_coming |= driver->holder && driver->holder->preparing;
        found.idle = !found.idle && !driver->holder ? driver : found.idle;
    }
    return found;
}

static bool may_start(const sp_request *request, crew present, double now) {
    size_t cores = SP_MAX(request->server->cores, 2);
    return request->driver_path && !present.spare_coming && present.fresh < cores &&
           present.alive < MOST_PER_CORE * cores &&
           sp_backoff_is_over(request->server, request->driver_name, now);
}

static void try_to_serve(sp_request *request, double now) {
    crew present = muster(request->server, request->driver_name, now);
    if (present.idle) {
        present.idle->holder = request;
        present.idle->since = now;
        request->driver = present.idle;
        sp_request_enter(request, SP_REQUEST_READY);
    } else if (!request->driver_path && present.alive == 0) {
        sp_set_error(&request->cx, SP_DRIVER_FAILED, "the driver %s has gone; start it again",
                     request->driver_name);
        sp_request_enter(request, SP_REQUEST_READY);
    } else if (may_start(request, present, now)) {
        sp_driver_spawn(request);
    }
}

void sp_supervisor_dispatch(sp_server *server) {
    for (sp_driver *driver = TAILQ_FIRST(&server->drivers), *next; driver; driver = next) {
        next = TAILQ_NEXT(driver, link);
        if (sp_driver_is_awaited(driver) && atomic_load(&driver->holder->cx.cancelled))
            sp_driver_dismiss(driver);
        sp_driver_collect(driver);
    }
    for (sp_request *request = TAILQ_FIRST(&server->awaiting_driver), *next; request;
         request = next) {
        next = TAILQ_NEXT(request, queue);
        try_to_serve(request, sp_now());
    }
}

void sp_supervisor_inspect(sp_server *server) {
    sp_driver *driver;
    TAILQ_FOREACH(driver, &server->drivers, link) {
        if (driver->spawned && !driver->holder && sp_now() - driver->since > SURPLUS_IDLE_SECONDS &&
            driver != first_named(server, driver->name))
            sp_driver_dismiss(driver);
    }
}

void sp_driver_acquire(sp_request *request, const char *name, const char *path, sp_move *then) {
    request->driver_name = name;
    request->driver_path = path;
    request->unread = false;
    sp_request_await(request, SP_REQUEST_AWAITING_DRIVER, then);
}

void sp_driver_release(sp_request *request) {
    sp_driver *driver = request->driver;
    if (!driver)
        return;
    request->driver = NULL;
    driver->holder = NULL;
    driver->since = sp_now();
    if (driver->spawned && !driver->kept)
        sp_driver_dismiss(driver);
}
