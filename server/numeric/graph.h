/* A spline function as a plane curve. */
#ifndef SP_SERVER_NUMERIC_GRAPH_H
#define SP_SERVER_NUMERIC_GRAPH_H

#include "protocol/nurbs/curve.h"

/* The curve (u, f(u)) of a spline `function` of dimension 1 without weights. Shares its knots. */
sp_curve sp_graph_of(sp_pool *pool, const sp_curve *function);

#endif
