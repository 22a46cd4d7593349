/*
 * B-spline basis functions by the Cox-de Boor recurrence (Heidrich 1995, chapter 2). A basis of
 * `count` functions has count + degree + 1 knots.
 */
#ifndef SP_PROTOCOL_NURBS_BASIS_H
#define SP_PROTOCOL_NURBS_BASIS_H

#include <stddef.h>

#define SP_MAX_DEGREE 64

/* The span s, degree <= s < count, with knots[s] <= u < knots[s + 1]. It is never empty: beyond
 * either end of the domain, and at its right end, it is the nearest one. */
size_t sp_find_span(const double *knots, size_t degree, size_t count, double u);

/* The same, fast when `u` lies in or just after the span `hint`: for walking sorted values. */
size_t sp_next_span(const double *knots, size_t degree, size_t count, double u, size_t hint);

/* The degree + 1 functions that are not zero on `span`, at `u`: numbers span - degree to span. */
void sp_basis(const double *knots, size_t degree, size_t span, double u, double *values);

/* Their derivatives of the given order; order 0 gives the functions themselves. */
void sp_basis_derivative(const double *knots, size_t degree, size_t span, double u, size_t order,
                         double *values);

/* The Greville abscissa of function `index`: the control value with which a spline equals u. */
double sp_greville(const double *knots, size_t degree, size_t index);

#endif
