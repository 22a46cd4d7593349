/* Shapes that an approximation of a graph must keep everywhere, as linear bounds on its points. */
#ifndef SP_SERVER_FIT_CURVE_APPROXIMATION_SHAPE_H
#define SP_SERVER_FIT_CURVE_APPROXIMATION_SHAPE_H

#include "server/fit/curve/approximation/spline_space.h"
#include "server/fit/shapes.h"
#include "server/numeric/solve/problem.h"

/* Bounds that ensure a set of shapes in a space of width 1. */
sp_bounds sp_shape_bounds(sp_pool *pool, const sp_spline_space *space, unsigned shapes);

/* Raises points that were solved for under SP_POSITIVE by what rounding may have cost them. */
void sp_lift_above_zero(sp_pool *pool, const sp_spline_space *space, double *points);

#endif
