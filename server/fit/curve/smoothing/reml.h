/*
 * The smoothness of a fit in L2, by restricted maximum likelihood (REML). The spline is taken for
 * the posterior mean of a random curve, and the smoothness for the ratio of noise to signal that
 * makes the samples likely. With few samples this is far steadier than cross-validation.
 */
#ifndef SP_SERVER_FIT_CURVE_SMOOTHING_REML_H
#define SP_SERVER_FIT_CURVE_SMOOTHING_REML_H

#include "protocol/base/context.h"
#include "server/fit/curve/approximation/spline_space.h"

/* Needs one least-squares fit for each smoothness that it tries. */
bool sp_smoothness_by_reml(sp_context *cx, const sp_samples *samples, const sp_spline_space *space,
                           double *smoothness);

#endif
