/* The knot rule "quadratic", for dense rows without noise (Sarfraz 2008, section 9.3). */
#ifndef SP_SERVER_FIT_CURVE_APPROXIMATION_QUADRATIC_H
#define SP_SERVER_FIT_CURVE_APPROXIMATION_QUADRATIC_H

#include "server/fit/curve/approximation/approximation.h"

/* A C1 quadratic through the end samples and within `tolerance` of all others; NaN stands for a
 * two-hundredth of their extent. Refuses the options that it cannot heed. */
bool sp_approximate_quadratic(sp_context *cx, const sp_samples *samples,
                              const sp_approximation *how, double tolerance,
                              sp_approximant *result);

#endif
