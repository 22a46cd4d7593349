/* A rational function as a plane curve. */
#ifndef SP_SERVER_FIT_CURVE_APPROXIMATION_RATIONAL_GRAPH_H
#define SP_SERVER_FIT_CURVE_APPROXIMATION_RATIONAL_GRAPH_H

#include "protocol/nurbs/curve.h"

/* The curve (u, f(u)) of a clamped `function` of dimension 1 with weights. Since x is u times the
 * denominator over the denominator, the curve's degree is higher by one. */
sp_curve sp_rational_graph(sp_pool *pool, const sp_curve *function);

#endif
