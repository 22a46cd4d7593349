/* The NURBS curve. */
#ifndef SP_PROTOCOL_NURBS_CURVE_H
#define SP_PROTOCOL_NURBS_CURVE_H

#include "protocol/nurbs/basis.h"
#include "protocol/nurbs/range.h"

typedef struct {
    size_t degree;
    size_t count;     /* of control points: more than the degree */
    size_t dimension; /* 2 or 3 in a plot; any number while fitting */
    double *knots;    /* count + degree + 1 of them, clamped */
    double *points;   /* count rows of `dimension`, not multiplied by their weights */
    double *weights;  /* all positive, or NULL if all are 1 */
} sp_curve;

#define SP_MAX_DERIVATIVE 8
#define SP_MAX_FIT_DEGREE 7 /* of the option "degree" */

/* A curve without weights whose knots and points are all zero, to be filled in. */
sp_curve sp_curve_new(sp_pool *pool, size_t degree, size_t count, size_t dimension);

/* A copy that shares nothing with the original. */
sp_curve sp_curve_copy(sp_pool *pool, const sp_curve *curve);

/* The number of knots. */
size_t sp_curve_knot_count(const sp_curve *curve);

/* The range of the parameter. */
sp_range sp_curve_domain(const sp_curve *curve);

/* Clamped knots 0, 1, 2... for `count` control points: the default where none are given. */
double *sp_default_knots(sp_pool *pool, size_t degree, size_t count);

/* The point at `u`, in any dimension. Outside the domain the end spans are continued. */
void sp_curve_point(const sp_curve *curve, double u, double *point);

/* The same on a span that the caller has found. */
void sp_curve_point_on(const sp_curve *curve, size_t span, double u, double *point);

/* The point and its derivatives up to `order` (at most SP_MAX_DERIVATIVE) on a span, as order + 1
 * rows. At a knot, the span decides between the left and the right derivatives. */
void sp_curve_derivatives(const sp_curve *curve, size_t span, double u, size_t order, double *rows);

/* A span of a curve without weights as a polynomial in t, which runs from 0 to 1 across it: degree
 * + 1 rows of coefficients, the constant first. */
void sp_curve_powers(const sp_curve *curve, size_t span, double *rows);

#endif
