/* The fit options that only surfaces have. */
#include "protocol/options/axis.h"
#include "protocol/options/types.h"

static const sp_option options[] = {
    {.name = "grid",
     SP_INTEGER_IN("N[xM]", 2, 1e6),
     .per_direction = true,
     .help = "sample an expression on this even grid and fit the samples; or take x,y,z rows, in "
             "their order, as N lines of M points"},
    {.name = "u_knots",
     SP_TAKES("A,B,...", sp_type_axis_places),
     .help = "--knots for the first direction alone (x, for heights)"},
    {.name = "v_knots",
     SP_TAKES("A,B,...", sp_type_axis_places),
     .help = "--knots for the second direction alone"},
    {.name = "u_tangents",
     SP_TAKES("A,B,...", sp_type_numbers),
     .help = "--tangents for the first direction alone: one derivative for each of the two edges, "
             "or one for each of their points"},
    {.name = "v_tangents",
     SP_TAKES("A,B,...", sp_type_numbers),
     .help = "--tangents for the second direction alone"},
    {.name = "extrapolate",
     .type = sp_type_switch,
     .help = "continue a surface over scattered rows from their convex hull to a full rectangle"},
};

const sp_option_group sp_surface_fit_options = {.title = "Fit of surfaces",
                                                .rank = 29,
                                                .scope = SP_SCOPE_FIT,
                                                .options = options,
                                                .count = SP_COUNT(options)};
