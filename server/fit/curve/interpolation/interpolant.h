/*
 * B-spline interpolation with end conditions (Heidrich 1995, chapter 3). sites.c chooses the
 * knots, and interpolant.c solves the banded collocation system. compress.c stands in for it where
 * the rows are very many.
 */
#ifndef SP_SERVER_FIT_CURVE_INTERPOLATION_INTERPOLANT_H
#define SP_SERVER_FIT_CURVE_INTERPOLATION_INTERPOLANT_H

#include "server/fit/samples.h"

/* In the order of the option "ends". A degree d leaves k = d / 2 conditions at each end. */
typedef enum {
    SP_ENDS_NATURAL,    /* derivatives 2 to k + 1 are zero */
    SP_ENDS_NOT_A_KNOT, /* k knots are left out */
    SP_ENDS_BESSEL,    /* the tangent of the parabola through three samples; k - 1 knots left out */
    SP_ENDS_QUADRATIC, /* derivatives 3 to k + 2 are zero */
    SP_ENDS_CLAMPED,   /* a given tangent; k - 1 knots are left out */
    SP_ENDS_CLOSED,    /* all derivatives that are continuous at a knot agree */
    SP_ENDS_MULTIPLE   /* k + 1 control points coincide */
} sp_ends;

/* The highest degree up to `degree` that `count` samples settle with these ends. */
size_t sp_interpolant_degree(size_t count, size_t degree, sp_ends ends);

/* The spline of such a degree through samples of any width, in linear time. `tangents` are the two
 * rows of derivatives for clamped ends. Closed ends take the last sample to be the first again. */
bool sp_interpolant(sp_context *cx, const sp_samples *samples, size_t degree, sp_ends ends,
                    const double *tangents, sp_curve *curve);

#endif
