/*
 * How much a smoothing spline smooths. Its smoothness is the distance over which it averages, as a
 * share of the domain, so it has no units.
 */
#ifndef SP_SERVER_FIT_SMOOTHING_SMOOTHNESS_H
#define SP_SERVER_FIT_SMOOTHING_SMOOTHNESS_H

#include "server/fit/approximation/space.h"
#include "server/fit/solve/problem.h"

/* The sum of the weights of the samples that are data. */
double sp_total_weight(const sp_samples *samples);

/* The standard deviation of the noise, whatever outliers there are. It is positive: clean data
 * counts as having a little. */
double sp_noise_of(sp_pool *pool, const sp_samples *samples);

/* The smoothing of an sp_problem in this norm that has the given smoothness. */
double sp_smoothing_for(sp_pool *pool, const sp_samples *samples, sp_norm norm, double smoothness);

#endif
