/* What is asked of a piecewise polynomial, for each component of the function. */
#ifndef SP_SERVER_FIT_FORMULA_FUNCTION_TOLERANCES_H
#define SP_SERVER_FIT_FORMULA_FUNCTION_TOLERANCES_H

#include "server/fit/formula/function/function.h"
#include "server/numeric/ranges.h"

/* The default tolerance, as a share of the view. */
#define SP_VIEW_TOLERANCE 1e-6

typedef struct {
    double scale[SP_COMPONENTS]; /* the size of the view */
    double unit[SP_COMPONENTS]; /* the error allowed to the spline; polynomials take a small part */
    double noise[SP_COMPONENTS]; /* the error allowed in the function's values */
    sp_range view[SP_COMPONENTS];
    sp_range window[SP_COMPONENTS]; /* the piecewise polynomial may stop beyond it */
    sp_ranges busy;                 /* beside endless detail, where a cell is sketched sooner */
    /* A first look, to find the view: coarse where the function is large, and clear of poles. */
    bool survey;
    bool join_jumps;
} sp_tolerances;

/* The polynomials' part of the error. */
static inline double sp_chebyshev_budget(const sp_tolerances *goal, size_t component) {
    return goal->unit[component] / 64;
}

#endif
