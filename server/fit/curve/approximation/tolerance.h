/*
 * Approximation with few control points to a given largest error, by knot insertion,
 * equidistribution and knot removal.
 */
#ifndef SP_SERVER_FIT_CURVE_APPROXIMATION_TOLERANCE_H
#define SP_SERVER_FIT_CURVE_APPROXIMATION_TOLERANCE_H

#include "server/fit/curve/approximation/approximation.h"

/* A fit that comes within `tolerance` of every sample, on knots by the option "knot_rule". */
bool sp_approximate_within(sp_context *cx, const sp_samples *samples, const sp_approximation *how,
                           double tolerance, sp_approximant *result);

#endif
