#include "server/daemon/drivers/supervisor.h"

#include "protocol/driver/catalogue.h"
#include "protocol/driver/description.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    MOST_PER_CORE = 4
};
/* A render that has taken this long no longer counts as using a core's process. */
static const double LONG_RENDER_SECONDS = 0.5;
static const double SURPLUS_IDLE_SECONDS = 30;
/* The wait after a second failure in a row. It doubles with each further one. */
static const double FIRST_DELAY = 0.1, LONGEST_DELAY = 2;

/* A driver whose last requests failed. */
struct sp_setback {
    SLIST_ENTRY(sp_setback) link;
    char name[SP_LONGEST_DRIVER_NAME + 1];
    double delay, until;
};

static sp_setback *setback_of(const sp_server *server, const char *name) {
    sp_setback *setback;
    SLIST_FOREACH(setback, &server->setbacks, link) {
        if (sp_same(setback->name, name))
            return setback;
    }
    return NULL;
}

void sp_supervisor_note(sp_server *server, const char *name, bool failed) {
    sp_setback *setback = setback_of(server, name);
    if (setback && failed) {
        setback->delay = fmin(LONGEST_DELAY, fmax(FIRST_DELAY, 2 * setback->delay));
        setback->until = sp_now() + setback->delay;
    } else if (setback) {
        SLIST_REMOVE(&server->setbacks, setback, sp_setback, link);
        free(setback);
    } else if (failed && (setback = calloc(1, sizeof *setback))) {
        snprintf(setback->name, sizeof setback->name, "%s", name);
        SLIST_INSERT_HEAD(&server->setbacks, setback, link);
    }
}

void sp_supervisor_close(sp_server *server) {
    for (sp_setback *setback; (setback = SLIST_FIRST(&server->setbacks));) {
        SLIST_REMOVE_HEAD(&server->setbacks, link);
        free(setback);
    }
}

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

static void stop_waiting(sp_request *request) {
    TAILQ_REMOVE(&request->server->awaiting_driver, request, queue);
    request->interrupt = NULL;
}

static void leave_queue(sp_request *request) {
    stop_waiting(request);
    sp_may_continue(&request->cx);
    request->resume(request);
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
    const sp_setback *setback = setback_of(request->server, request->driver_name);
    size_t cores = SP_MAX(request->server->cores, 2);
    return request->driver_path && !present.spare_coming && present.fresh < cores &&
           present.alive < MOST_PER_CORE * cores && (!setback || now >= setback->until);
}

/* False if the request must wait on. */
static bool try_to_serve(sp_request *request, double now) {
    crew present = muster(request->server, request->driver_name, now);
    bool gone = !request->driver_path && present.alive == 0;
    if (!present.idle && !gone && !may_start(request, present, now))
        return false;
    stop_waiting(request);
    if (present.idle) {
        present.idle->holder = request;
        present.idle->since = now;
        request->driver = present.idle;
    } else if (gone) {
        sp_set_error(&request->cx, SP_DRIVER_FAILED, "the driver %s has gone; start it again",
                     request->driver_name);
    } else {
        sp_driver_spawn(request);
        return true;
    }
    request->resume(request);
    return true;
}

/* Serving one request may change the queue, so each search starts from its head. */
void sp_supervisor_dispatch(sp_server *server) {
    sp_request *request = TAILQ_FIRST(&server->awaiting_driver);
    for (double now = sp_now(); request;)
        request = try_to_serve(request, now) ? TAILQ_FIRST(&server->awaiting_driver)
                                             : TAILQ_NEXT(request, queue);
}

void sp_supervisor_inspect(sp_server *server) {
    sp_driver *driver;
    TAILQ_FOREACH(driver, &server->drivers, link) {
        if (driver->spawned && !driver->holder && sp_now() - driver->since > SURPLUS_IDLE_SECONDS &&
            driver != first_named(server, driver->name))
            sp_driver_dismiss(driver);
    }
    sp_supervisor_dispatch(server);
}

void sp_driver_acquire(sp_request *request, const char *name, const char *path, sp_move *then) {
    if (!sp_may_continue(&request->cx)) {
        then(request);
        return;
    }
    request->driver_name = name;
    request->driver_path = path;
    request->resume = then;
    request->unread = false;
    request->interrupt = leave_queue;
    TAILQ_INSERT_TAIL(&request->server->awaiting_driver, request, queue);
    sp_supervisor_dispatch(request->server);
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
    sp_driver_collect(driver);
    sp_supervisor_dispatch(request->server);
}
