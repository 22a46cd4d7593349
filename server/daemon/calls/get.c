#include "protocol/plot/codec.h"
#include "server/daemon/request.h"

static bool get(sp_context *cx, sp_request *request) {
    sp_value options = sp_item(request->parameters, 1);
    sp_plot plot;
    if ((!sp_is_nil(options) && !sp_check_keys(cx, options, "compact")) ||
        !sp_request_plot(cx, request, &plot))
        return false;
    request->result = sp_plot_encode(cx->pool, &plot, sp_is_true(sp_get(options, "compact")));
    return true;
}

const sp_call sp_get_call = {
    .name = "get", .parameters = "plot, options (optional)", .count = {1, 2}, .work = get};
