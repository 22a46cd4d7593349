/*
 * On given knots, the spline that is nearest to a function in the integral norm, with or without
 * its derivatives (the core procedure of Qu and Sarma 2004), and the true error of that spline.
 */
#ifndef SP_SERVER_FIT_FORMULA_FUNCTION_PROJECTION_H
#define SP_SERVER_FIT_FORMULA_FUNCTION_PROJECTION_H

#include "server/fit/formula/function/chebyshev_piece.h"
#include "server/numeric/gram.h"

/* What a spline is to meet. */
typedef struct {
    const sp_function *f;
    const sp_chebyshev *tables;
    sp_gauss_rule rule; /* exact for a polynomial times a basis function */
    size_t degree;
    bool thrifty;               /* fewer knots are worth more time */
    double unit[SP_COMPONENTS]; /* errors in value are measured in these, and may reach 1 */
    size_t orders;              /* the highest derivative in the norm, or 0 */
    /* From index 1: the error allowed in each derivative, and the weight of its square relative to
     * that of the value, when the domain's length is the unit of the variable. */
    double tolerances[SP_MAX_FIT_DEGREE + 1], weights[SP_MAX_FIT_DEGREE + 1];
} sp_spline_target;

/* Polynomials without a corner between them. */
typedef struct {
    const sp_polynomial *polys;
    size_t count;
    const double *pins[2]; /* the values at the two ends, or NULL where the spline is free */
} sp_smooth_run;

typedef struct {
    double largest; /* a bound on the distance from the function, in units */
    double squares; /* the integral of its square, with the domain's length as 1 */
    double derivatives[SP_MAX_FIT_DEGREE + 1]; /* the largest errors seen in these */
} sp_spline_error;

/* Sets the points of a curve whose knots span the run. False if rounding makes that impossible. */
bool sp_nearest_spline(sp_pool *pool, const sp_spline_target *target, const sp_smooth_run *run,
                       sp_curve *curve);

/* Measures the curve. excess[span] is the factor by which that span is too long for the norm's
 * tolerances, going by the usual powers of the error. */
sp_spline_error sp_measure_spline(const sp_spline_target *target, const sp_smooth_run *run,
                                  const sp_curve *curve, double *excess);

/* How far, in units, a spline may be from a polynomial: what the polynomial's own error leaves,
 * or as much again where rounding has put the tolerance out of reach. */
double sp_allowance(const sp_spline_target *target, const sp_polynomial *poly);

#endif
