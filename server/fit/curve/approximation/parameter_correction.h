/* Parameter correction: fitting a path's true distances from its rows. */
#ifndef SP_SERVER_FIT_CURVE_APPROXIMATION_PARAMETER_CORRECTION_H
#define SP_SERVER_FIT_CURVE_APPROXIMATION_PARAMETER_CORRECTION_H

#include "server/fit/curve/approximation/approximation.h"

/* Gives a path's approximant new parameter values, each a step nearer to its row's nearest point of
 * the curve. They keep their order, and the first and the last stay. */
void sp_project_samples(sp_pool *pool, const sp_samples *samples, sp_approximant *fitted);

/* As sp_approximate(), and then, if `how` is correcting, moves each row's parameter value to the
 * nearest point of the curve and fits again, up to `rounds` times. The rows keep their order, and
 * the first and the last their values. The result is never worse than the first fit. */
bool sp_approximate_correcting(sp_context *cx, const sp_samples *samples,
                               const sp_spline_space *space, const sp_approximation *how,
                               size_t rounds, sp_approximant *result);

/* The rounds for a fit that is no mere trial: plenty, unless the rows are many. */
size_t sp_full_correction(const sp_samples *samples, const sp_spline_space *space,
                          const sp_approximation *how);

#endif
