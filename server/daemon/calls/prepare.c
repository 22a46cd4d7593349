/* prepare: start the driver that a render will need, so that it loads while the fit runs. */
#include "protocol/driver/catalogue.h"
#include "server/daemon/drivers/supervisor.h"

static bool find_program(sp_context *cx, sp_request *request) {
    sp_catalogue catalogue = sp_catalogue_read(cx->pool, request->server->driver_directories);
    request->driver_path = sp_catalogue_path(&catalogue, request->driver_name);
    return true;
}

static void finish(sp_request *request) {
    sp_driver_release(request);
    sp_request_reply(request);
}

static void start(sp_request *request) {
    if (request->driver_path && !sp_driver_exists(request->server, request->driver_name))
        sp_driver_acquire(request, request->driver_name, request->driver_path, finish);
    else
        finish(request);
}

static void prepare(sp_request *request) {
    sp_value options = sp_item(request->parameters, 0), driver = sp_get(options, "driver");
    request->driver_name =
        sp_is_str(driver)
            ? sp_text_of(request->cx.pool, driver)
            : sp_usual_driver(sp_text_of(request->cx.pool, sp_get(options, "format")));
    request->preparing = true;
    request->result = sp_bool(true);
    if (sp_driver_exists(request->server, request->driver_name))
        finish(request);
    else
        sp_request_work(request, find_program, start);
}

const sp_call sp_prepare_call = {
    .name = "prepare", .parameters = "render options", .count = {1, 1}, .then = prepare};
