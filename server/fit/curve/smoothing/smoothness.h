/*
 * Penalised smoothing splines. The smoothness is the distance over which one averages, as a share
 * of the domain, so it has no units. methods/smooth.c runs these stages:
 *
 *   outlier_runs.c  leaves out runs of outliers, in L1;
 *   resolution.c    chooses enough knots for the signal;
 *   reml.c          chooses the smoothness, or folds.c does by cross-validation;
 *   smoothness.c    turns it into the weight of the penalty, for ../approximation to fit with.
 */
#ifndef SP_SERVER_FIT_CURVE_SMOOTHING_SMOOTHNESS_H
#define SP_SERVER_FIT_CURVE_SMOOTHING_SMOOTHNESS_H

#include "server/fit/curve/approximation/spline_space.h"
#include "server/numeric/solve/problem.h"

/* The sum of the weights of the samples that are data. */
double sp_total_weight(const sp_samples *samples);

/* The standard deviation of the noise, whatever outliers there are. It is positive: clean data
 * counts as having a little. */
double sp_noise_of(sp_pool *pool, const sp_samples *samples);

/* The smoothing of an sp_problem in this norm that has the given smoothness. */
double sp_smoothing_for(sp_pool *pool, const sp_samples *samples, sp_norm norm, double smoothness);

#endif
