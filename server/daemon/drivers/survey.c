#include "server/daemon/drivers/survey.h"

#include "server/daemon/drivers/supervisor.h"

/* A copy, since the driver may end before the request does. */
static sp_value copy_description(sp_context *cx, const sp_driver *driver) {
    sp_buffer packed = {.pool = cx->pool};
    sp_value copy = sp_map();
    sp_pack(&packed, driver->description);
    sp_unpack(cx, sp_buffer_bytes(&packed), &copy);
    return copy;
}

static void record(sp_request *request, const char *name, const char *path,
                   const sp_driver *driver) {
    sp_context *cx = &request->cx;
    sp_survey *survey = request->data;
    sp_value entry = sp_map();
    sp_map_set(cx->pool, &entry, "name", sp_str(sp_format(cx->pool, "%s", name)));
    sp_map_set(cx->pool, &entry, "path", path ? sp_str(path) : sp_nil());
    if (driver) {
        sp_value description = copy_description(cx, driver),
                 abilities = sp_get(description, "abilities");
        sp_map_set(cx->pool, &entry, "formats", sp_get(description, "formats"));
        sp_map_set(cx->pool, &entry, "abilities", sp_is_nil(abilities) ? sp_list() : abilities);
    } else {
        sp_map_set(cx->pool, &entry, "error", sp_str(sp_format(cx->pool, "%s", cx->error.message)));
    }
    sp_list_add(cx->pool, &survey->found, entry);
}

static void record_those_started_by_hand(sp_request *request) {
    const sp_survey *survey = request->data;
    const sp_driver *driver;
    TAILQ_FOREACH(driver, &request->server->drivers, link) {
        if (!sp_catalogue_path(&survey->catalogue, driver->name) &&
            driver == sp_driver_find(request->server, driver->name, NULL))
            record(request, driver->name, NULL, driver);
    }
}

static sp_move after_asking;

static void ask_next(sp_request *request) {
    sp_survey *survey = request->data;
    while (sp_length(survey->found) < survey->catalogue.count && sp_may_continue(&request->cx)) {
        sp_driver_program program = survey->catalogue.programs[sp_length(survey->found)];
        const sp_driver *running = sp_driver_find(request->server, program.name, NULL);
        if (!running) {
            sp_driver_acquire(request, program.name, program.path, after_asking);
            return;
        }
        record(request, program.name, program.path, running);
    }
    record_those_started_by_hand(request);
    survey->then(request);
}

static void after_asking(sp_request *request) {
    record(request, request->driver_name, request->driver_path,
           request->cx.error.code == SP_OK ? request->driver : NULL);
    sp_clear_error(&request->cx);
    sp_driver_release(request);
    ask_next(request);
}

void sp_survey_drivers(sp_request *request, sp_move *then) {
    sp_survey *survey = request->data;
    survey->found = sp_list();
    survey->then = then;
    ask_next(request);
}
