/*
 * The plain way to draw a stretch: a polyline of true values. In each of many columns, a fraction
 * of a pixel wide, it joins the first sample, the lowest, the highest and the last (M4 decimation).
 */
#ifndef SP_SERVER_FIT_FORMULA_FUNCTION_SKETCH_H
#define SP_SERVER_FIT_FORMULA_FUNCTION_SKETCH_H

#include "server/fit/formula/function/subdivide.h"

/* Appends the lines for a range, and lists the range as sketched. False if the work is called off.
 */
bool sp_sketch(sp_subdivision *division, sp_range range);

/* Sketches the ranges, which rise, in the place of what the piecewise polynomial has there. */
bool sp_replace_by_sketches(const sp_function *f, const sp_tolerances *goal,
                            const sp_chebyshev *tables, sp_ranges ranges, sp_piecewise *piecewise);

#endif
