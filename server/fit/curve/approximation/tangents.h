/* A C1 quadratic spline that touches a path at chosen rows (Sarfraz 2008, section 9.3). */
#ifndef SP_SERVER_FIT_CURVE_APPROXIMATION_TANGENTS_H
#define SP_SERVER_FIT_CURVE_APPROXIMATION_TANGENTS_H

#include "server/fit/curve/approximation/approximation.h"

/* `joints` are `count` rising indices of samples with different parameter values, from the first
 * value to the last. Tangents are taken over up to `window` samples on each side. The control
 * points lie where neighbouring tangents meet; a span whose tangents do not meet gets two. Each
 * sample's parameter value becomes that of its nearest point between its joints. */
sp_approximant sp_quadratic_on_tangents(sp_pool *pool, const sp_samples *samples,
                                        const size_t *joints, size_t count, size_t window);

#endif
