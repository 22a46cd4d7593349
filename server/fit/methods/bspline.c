/* The rows as the control points of a B-spline on even knots, or of one Bézier curve. Row weights
 * become the weights of a rational curve. */
#include "protocol/nurbs/refine.h"
#include "server/fit/method.h"

#include <string.h>

/* A closed polygon's first points are used again at its end, on knots that run on evenly. */
static sp_curve on_even_knots(sp_pool *pool, const sp_samples *samples, size_t degree) {
    size_t points = samples->count - samples->closed, width = samples->width;
    sp_curve curve = sp_curve_new(pool, degree, points + samples->closed * degree, width);
    double start = samples->u[0], length = samples->u[samples->count - 1] - start;
    for (size_t i = 0; i < sp_curve_knot_count(&curve); i++) {
        size_t place = samples->closed ? i : SP_MAX(degree, SP_MIN(i, curve.count));
        curve.knots[i] =
            start + length * (((double)place - (double)degree) / (double)(curve.count - degree));
    }
    curve.weights = samples->weights ? SP_NEW(pool, double, curve.count) : NULL;
    size_t shift = samples->closed ? points - degree / 2 % points : 0;
    for (size_t i = 0; i < curve.count; i++) {
        size_t row = (i + shift) % points;
        memcpy(curve.points + i * width, samples->values + row * width, width * sizeof(double));
        if (curve.weights)
            curve.weights[i] = samples->weights[row];
    }
    return samples->closed ? sp_curve_clamp(pool, &curve) : curve;
}

static bool fit_bspline(sp_context *cx, const sp_samples *samples, sp_options options,
                        sp_fit *fit) {
    bool bezier = sp_option_is(options, "method", "bezier");
    if (bezier && (sp_option_given(options, "degree") || samples->closed))
        return sp_fail(cx, SP_USAGE,
                       "a Bézier curve is open and takes its degree from its rows; use --method "
                       "bspline for --degree or --ends");
    if (bezier && samples->count > SP_MAX_DEGREE + 1)
        return sp_fail(cx, SP_INVALID,
                       "a Bézier curve has 2 to %d control points, not %zu; use --method bspline",
                       SP_MAX_DEGREE + 1, samples->count);
    if (!sp_check_free_ends(cx, options))
        return false;
    size_t degree = bezier            ? samples->count - 1
                    : samples->closed ? sp_option_count(options, "degree")
                                      : sp_feasible_degree(cx, options, samples->count);
    fit->curve = on_even_knots(cx->pool, samples, degree);
    return true;
}

const sp_fit_method sp_bspline_method = {.about = {.names = "bspline|bezier",
                                                   .kind = SP_ON_CONTROL_POINTS,
                                                   .phrases = "control spline|Bézier curve",
                                                   .options = "degree|ends"},
                                         .param = "uniform",
                                         .path_only = true,
                                         .approximates = sp_always_approximates,
                                         .fit = fit_bspline};
