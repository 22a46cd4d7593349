/* A whole function as polynomials: broken at poles and jumps, and joined across all other events.
 */
#ifndef SP_SERVER_FIT_FORMULA_FUNCTION_PIECEWISE_CHEBYSHEV_H
#define SP_SERVER_FIT_FORMULA_FUNCTION_PIECEWISE_CHEBYSHEV_H

#include "server/fit/formula/function/partition.h"
#include "server/fit/formula/function/subdivide.h"

/* Covers zones whose sides are settled. A function with too much detail is covered with less
 * care, which `care` then remembers for the next time. */
bool sp_approximate_piecewise(const sp_function *f, const sp_zones *zones,
                              const sp_tolerances *goal, const sp_chebyshev *tables, sp_care *care,
                              sp_piecewise *piecewise);

#endif
