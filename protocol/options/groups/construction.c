#include "protocol/options/types.h"

static const sp_option options[] = {
    {.name = "control_polygon",
     .type = sp_type_switch,
     .help = "draw the control points of a curve or a surface, and join them"},
    {.name = "knot_marks",
     .type = sp_type_switch,
     .help = "mark the places where a curve's spans meet"},
    {.name = "curvature_comb",
     .type = sp_type_switch,
     .help = "draw teeth along a curve, whose lengths show its curvature on the page"},
};

const sp_option_group sp_construction_options = {.title = "Construction of curves",
                                                 .rank = 45,
                                                 .scope = SP_SCOPE_STYLE,
                                                 .options = options,
                                                 .count = SP_COUNT(options)};
