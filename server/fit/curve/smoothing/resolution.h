/* Knots for a smoothing spline: as many as the signal in the samples needs. */
#ifndef SP_SERVER_FIT_CURVE_SMOOTHING_RESOLUTION_H
#define SP_SERVER_FIT_CURVE_SMOOTHING_RESOLUTION_H

#include "server/fit/curve/approximation/approximation.h"

/* The spans that a picture can show, and that a fit with these settings can afford for any rows. */
size_t sp_usual_spans(const sp_approximation *how);

/* A knot at each parameter value, or at so many that the samples leave no signal unresolved. Warns
 * if the most that are allowed do not do.
 * A `smoothness` other than NaN limits the spans to those that it can use. */
bool sp_resolving_space(sp_context *cx, const sp_samples *samples, const sp_approximation *how,
                        double smoothness, sp_spline_space *space);

/* The samples with each value that is far from its neighbours moved to their median (a Hampel
 * filter), for methods in L2 to stand in for L1. */
sp_samples sp_without_spikes(sp_pool *pool, const sp_samples *samples);

#endif
