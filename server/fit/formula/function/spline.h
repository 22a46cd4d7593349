/* One unbroken stretch of polynomials as one spline. */
#ifndef SP_SERVER_FIT_FORMULA_FUNCTION_SPLINE_H
#define SP_SERVER_FIT_FORMULA_FUNCTION_SPLINE_H

#include "server/fit/formula/function/projection.h"

#include "protocol/base/read.h"

/* No fit of one function may have more. */
#define SP_MOST_SPANS 1000000

typedef struct {
    sp_curve curve; /* of the function's width */
    sp_spline_error misfit;
    bool certified; /* misfit.largest is proven */
    bool met;       /* no span is short of its tolerances for want of knots */
} sp_piece;

/* How many polynomials from the first belong to its piece. */
size_t sp_piece_length(const sp_polynomial *polys, size_t count);

/* Fits the polynomials of one piece, with a knot of full multiplicity at each corner. The knots
 * adapt to the tolerances unless `knots` is given. */
bool sp_fit_piece(sp_context *cx, const sp_spline_target *target, const sp_polynomial *polys,
                  size_t count, const sp_numbers *knots, sp_piece *piece);

#endif
