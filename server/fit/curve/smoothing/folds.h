/* Five-fold cross-validation, for the fits whose errors are not normal or not independent. */
#ifndef SP_SERVER_FIT_CURVE_SMOOTHING_FOLDS_H
#define SP_SERVER_FIT_CURVE_SMOOTHING_FOLDS_H

#include "server/fit/curve/approximation/spline_space.h"
#include "server/numeric/solve/problem.h"

/* Whether the samples are a path whose parameter values were measured along its noisy rows. Its
 * errors along the curve run on from row to row and would pass for detail, so the folds score only
 * those across it. And its worst rows stand furthest from their neighbours, which REML overlooks.
 */
bool sp_rows_slide(const sp_samples *samples);

/* The smoothness with which a fit in L1 or L2 best predicts samples that it has not seen. */
bool sp_smoothness_by_folds(sp_context *cx, sp_norm norm, const sp_samples *samples,
                            const sp_spline_space *space, double *smoothness);

#endif
