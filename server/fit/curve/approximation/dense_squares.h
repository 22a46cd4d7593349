/* Least squares where the spans hold many rows each, in one pass and without a design matrix. */
#ifndef SP_SERVER_FIT_CURVE_APPROXIMATION_DENSE_SQUARES_H
#define SP_SERVER_FIT_CURVE_APPROXIMATION_DENSE_SQUARES_H

#include "server/fit/curve/approximation/spline_space.h"

/* Sets the points of the columns that are not `held` (which may be NULL). False, with nothing
 * changed, if this way would be slower than sp_solve() or lose digits. */
bool sp_dense_least_squares(sp_pool *pool, const sp_samples *samples, const sp_spline_space *space,
                            const bool *held, double *points);

#endif
