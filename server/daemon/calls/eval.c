#include "protocol/plot/figure.h"
#include "server/daemon/request.h"
#include "server/query/evaluation/evaluate.h"

static bool evaluate(sp_context *cx, sp_request *request) {
    sp_options options;
    sp_plot plot;
    if (!sp_options_read(cx, sp_item(request->parameters, 1), SP_SCOPE_EVAL, "", &options) ||
        !sp_request_plot(cx, request, &plot) || !sp_take_panel(cx, &options, &plot) ||
        !sp_evaluate_plot(cx, &plot, options, &request->result))
        return false;
    sp_map_set(cx->pool, &request->result, "warnings", sp_warnings_value(cx));
    return true;
}

const sp_call sp_eval_call = {.name = "eval",
                              .parameters = "plot, options",
                              .count = {2, 2},
                              .heavy = true,
                              .work = evaluate};
