#include "server/daemon/derive.h"
#include "server/query/detail/levels.h"

static bool derive(sp_context *cx, sp_plot *plot, sp_options options, sp_value *result) {
    (void)options;
    (void)result;
    return sp_restore_plot(cx, plot);
}

static bool restore(sp_context *cx, sp_request *request) {
    return sp_derive_plot(cx, request, 0, derive);
}

const sp_call sp_restore_call = {.name = "restore",
                                 .parameters = "plot, options (optional)",
                                 .count = {1, 2},
                                 .heavy = true,
                                 .work = restore};
