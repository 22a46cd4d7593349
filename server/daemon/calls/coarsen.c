#include "server/daemon/derive.h"
#include "server/query/detail/levels.h"

static bool coarsen(sp_context *cx, sp_request *request) {
    return sp_derive_plot(cx, request, SP_SCOPE_DETAIL, sp_coarsen_plot);
}

const sp_call sp_coarsen_call = {.name = "coarsen",
                                 .parameters = "plot, options (optional)",
                                 .count = {1, 2},
                                 .heavy = true,
                                 .work = coarsen};
