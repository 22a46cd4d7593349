#include "server/daemon/drivers/survey.h"

static bool read_catalogue(sp_context *cx, sp_request *request) {
    sp_survey *survey = request->data = SP_NEW(cx->pool, sp_survey, 1);
    survey->catalogue = sp_catalogue_read(cx->pool, request->server->driver_directories);
    return true;
}

static void reply(sp_request *request) {
    request->result = ((sp_survey *)request->data)->found;
    sp_request_reply(request);
}

static void survey(sp_request *request) {
    sp_survey_drivers(request, reply);
}

const sp_call sp_drivers_call = {
    .name = "drivers", .parameters = "", .work = read_catalogue, .then = survey};
