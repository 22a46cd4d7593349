/*
 * What the residuals of a linear fit say of the noise and of the curve. The noise is taken to be
 * independent, with a variance in inverse proportion to the weights.
 */
#ifndef SP_SERVER_FIT_SERIES_STATISTICS_H
#define SP_SERVER_FIT_SERIES_STATISTICS_H

#include "server/fit/method.h"
#include "server/numeric/covariance.h"

typedef struct {
    double dof;       /* the rows, less the fit's effective degrees of freedom */
    double deviation; /* of a row of weight 1; NaN if less than one degree of freedom is left */
} sp_noise;

/* The noise, from the norm that sp_samples_residuals() gives. Adds it to the fit's report, with the
 * degrees of freedom. A fit that is not linear reports nothing, and its deviation is NaN. */
sp_noise sp_report_noise(sp_pool *pool, const sp_samples *samples, double residual_norm,
                         sp_fit *fit);

/* The covariance deviation^2 * inverse(B'WB + penalty), for the basis B at the samples. With a
 * penalty it is the Bayesian one, which allows for the bias of smoothing. False if stopped. */
bool sp_fit_covariance(sp_context *cx, const sp_samples *samples, const sp_linear_fit *fit,
                       double deviation, sp_covariance *covariance);

#endif
