/* The options of the method `continuous`, checked against one another. Errors name their option. */
#ifndef SP_SERVER_FIT_FORMULA_FUNCTION_REQUEST_H
#define SP_SERVER_FIT_FORMULA_FUNCTION_REQUEST_H

#include "protocol/options/options.h"
#include "server/fit/formula/function/projection.h"
#include "server/fit/formula/function/subdivide.h"

/* Reads the degree, and the tolerances and raw weights of the derivatives. */
bool sp_read_spline_target(sp_context *cx, sp_options options, sp_spline_target *target);

/* Divides each raw weight by the square of the range of its derivative, as Qu and Sarma do.
 * `scale` is the range of each component. */
void sp_weigh_derivatives(const sp_piecewise *piecewise, const double *scale,
                          sp_spline_target *target);

/* The interior knots that "segments" or "knots" ask for, in rising order; NULL if neither does.
 * If `logarithmic`, the domain and the result are in log10 of the user's knots. */
bool sp_read_fixed_knots(sp_context *cx, sp_options options, sp_range domain, bool logarithmic,
                         const sp_numbers **knots);

#endif
