#include "server/query/detail/levels.h"

#include "server/daemon/request.h"

static bool list_levels(sp_context *cx, sp_request *request) {
    sp_options options;
    sp_plot plot;
    sp_value levels;
    if (!sp_options_read(cx, sp_item(request->parameters, 1), SP_SCOPE_DETAIL, "", &options) ||
        !sp_request_plot(cx, request, &plot) || !sp_list_levels(cx, &plot, options, &levels))
        return false;
    sp_map_set(cx->pool, &request->result, "levels", levels);
    sp_map_set(cx->pool, &request->result, "warnings", sp_warnings_value(cx));
    return true;
}

const sp_call sp_levels_call = {.name = "levels",
                                .parameters = "plot, options (optional)",
                                .count = {1, 2},
                                .heavy = true,
                                .work = list_levels};
