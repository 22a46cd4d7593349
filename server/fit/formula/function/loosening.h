/* A limit on the spans of a fit at the default tolerance, which gives way only where they crowd. */
#ifndef SP_SERVER_FIT_FORMULA_FUNCTION_LOOSENING_H
#define SP_SERVER_FIT_FORMULA_FUNCTION_LOOSENING_H

#include "server/fit/formula/function/projection.h"
#include "server/fit/formula/function/subdivide.h"

/* About how many spans the piecewise polynomial needs. */
double sp_spans_needed_by(const sp_spline_target *target, const sp_piecewise *piecewise);

/* If those are very many, loosens the polynomials that need the most for their width, though never
 * visibly. Lists those, and returns the largest factor by which a tolerance grew. */
double sp_loosen_crowded_polys(sp_pool *pool, const sp_spline_target *target,
                               sp_piecewise *piecewise, sp_ranges *loosened);

#endif
