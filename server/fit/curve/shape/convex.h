/* Graphs and plane paths that bend one way only (Sarfraz 2008, chapter 6 and section 7.5). */
#ifndef SP_SERVER_FIT_CURVE_SHAPE_CONVEX_H
#define SP_SERVER_FIT_CURVE_SHAPE_CONVEX_H

#include "server/fit/curve/shape/slopes.h"

/* The first sample at which the chords bend against `*way`, or 0 if they never do. The way is 1 for
 * anticlockwise, which is a convex graph, or -1; if it is 0, the first bend sets it. Bends within
 * rounding count as none. */
size_t sp_first_counter_bend(const sp_samples *samples, int *way);

/* Sets the chain's slopes and raises its tensions until it bends only that way. Samples in a line
 * are joined straight, with a corner where two such runs meet. */
void sp_keep_convex(sp_pool *pool, sp_chain *chain, int way, sp_slope_rule rule);

/* A curve without weights from such a chain: for a graph, two parabolas to a piece, joined C1; for
 * a path, the cubics on the chain's control points, joined with a common tangent. */
sp_curve sp_polynomial_convex_curve(sp_pool *pool, const sp_chain *chain);

#endif
