#include "protocol/options/axis.h"
#include "protocol/options/types.h"

static const sp_option options[] = {
    {.name = "at",
     SP_TAKES("A,B,...", sp_type_axis_places),
     .help = "the values of x, or of a path's parameter; for a surface, pairs of them"},
    {.name = "count",
     SP_INTEGER_IN("N", 2, 2e6),
     .per_direction = true,
     .help = "instead of --at, an even grid of this many places; NxM on a surface"},
    {.name = "over",
     SP_TAKES("A..B", sp_type_axis_range),
     .help = "the part of a curve that --count covers (default: all)"},
    {.name = "derivative",
     SP_INTEGER_IN("N", 0, SP_MAX_DERIVATIVE),
     .fallback = "0",
     .help = "give this derivative instead of the value"},
    {.name = "curvature",
     .type = sp_type_switch,
     .help = "add the curvature; for a surface, the Gaussian and the mean one"},
    {.name = "series", SP_INTEGER_IN("N", 0, 1e9), .help = "only this series, counted from 0"},
};

const sp_option_group sp_eval_options = {.title = "Evaluation",
                                         .rank = 70,
                                         .scope = SP_SCOPE_EVAL,
                                         .options = options,
                                         .count = SP_COUNT(options)};
