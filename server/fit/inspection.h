/* Plain measurements of a finished curve against its rows, which owe nothing to any method. */
#ifndef SP_SERVER_FIT_INSPECTION_H
#define SP_SERVER_FIT_INSPECTION_H

#include "server/fit/samples.h"
#include "server/fit/shapes.h"

/* How far the curve leaves the box around the samples, as a share of the box in that direction. It
 * is exact only if it exceeds `least`. The curve is as in sp_samples_errors(). */
double sp_overshoot_of(const sp_samples *samples, const sp_curve *curve, double least);

/* Those of a set of shapes that the graph of the samples lacks by more than rounding. */
unsigned sp_broken_shapes(sp_pool *pool, const sp_samples *samples, const sp_curve *graph,
                          unsigned shapes);

#endif
