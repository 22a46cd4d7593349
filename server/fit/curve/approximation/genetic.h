/* The knot rule "genetic": the number and places of knots for noisy rows (Sarfraz 2008, 9.4). */
#ifndef SP_SERVER_FIT_CURVE_APPROXIMATION_GENETIC_H
#define SP_SERVER_FIT_CURVE_APPROXIMATION_GENETIC_H

#include "protocol/base/read.h"
#include "server/fit/curve/approximation/approximation.h"

/* The space with the least Akaike information criterion that a genetic search finds. It has the
 * `forced` interior knots, which are sorted, and at most as many more as the option "segments"
 * leaves room for. */
bool sp_genetic_space(sp_context *cx, const sp_samples *samples, const sp_approximation *how,
                      sp_numbers forced, sp_spline_space *space);

#endif
