/* What a grid's fit options come to: the method, and each direction's options and parameter. */
#ifndef SP_SERVER_FIT_SURFACE_PLAN_H
#define SP_SERVER_FIT_SURFACE_PLAN_H

#include "server/fit/method.h"
#include "server/fit/source.h"
#include "server/fit/surface/grid.h"

/* The names under which heights are fitted node by node (shape_preserving.h), not one direction at
 * a time. */
#define SP_BOUNDED_METHODS "auto|positive|monotone"

typedef struct {
    sp_grid grid;   /* closed where it is to be, and with all its parameter values */
    size_t missing; /* nodes */
    const sp_fit_method *method;
    sp_options options;  /* "method" is set; bounds and knots are in the units of the fit */
    sp_options along[2]; /* the same for each direction, with the user's defaults */
} sp_grid_plan;

/* The options for one direction of a surface: its half of each pair, and its own knots and
 * tangents under the names that curve methods know. */
sp_options sp_surface_options_along(sp_pool *pool, sp_options options, size_t direction);

/* Plans the fit of a grid of at least 2x2 nodes. Refuses options that it would ignore, other than
 * those in `handled` (separated by `|`), and a fit that would be too large. */
bool sp_plan_grid(sp_context *cx, const sp_source *source, sp_grid grid, sp_options options,
                  const char *handled, sp_grid_plan *plan);

#endif
