#include "client/cli/plotting.h"

static bool restore(sp_context *cx, sp_command *command) {
    sp_value result;
    return sp_derive_command(cx, command, &result);
}

const sp_verb sp_restore_verb = {
    .name = "restore",
    .rank = 46,
    .operands = "PLOT",
    .summary = "Store the original of a coarsened plot again, and print the id.",
    .examples = "splineplot restore sketch -o full.png\n",
    .least = 1,
    .most = 1,
    .scopes = SP_SCOPE_RENDER,
    .options = "output|name",
    .run = restore};
