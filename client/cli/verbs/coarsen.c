#include "client/cli/plotting.h"

static bool coarsen(sp_context *cx, sp_command *command) {
    sp_value result;
    if (!sp_derive_command(cx, command, &result))
        return false;
    if (sp_number_of(sp_get(result, "level")) > 0)
        sp_warn(
            cx, "level %.0f has %.0f control points and departs from the original by up to %.3g",
            sp_number_of(sp_get(result, "level")), sp_number_of(sp_get(result, "control_points")),
            sp_number_of(sp_get(result, "max_error")));
    return true;
}

const sp_verb sp_coarsen_verb = {
    .name = "coarsen",
    .rank = 44,
    .operands = "PLOT",
    .summary = "Store a plot again with fewer control points, without its data, and print the id.",
    .examples = "splineplot coarsen runs --level 2 --name sketch -o sketch.svg\n"
                "splineplot coarsen runs --max-error 0.01 --drop-detail -o small.splot\n",
    .least = 1,
    .most = 1,
    .scopes = SP_SCOPE_DETAIL | SP_SCOPE_RENDER,
    .options = "output|name",
    .run = coarsen};
