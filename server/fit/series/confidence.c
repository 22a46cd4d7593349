#include "server/fit/series/confidence.h"

#include "server/fit/curve/interpolation/interpolant.h"
#include "server/fit/series/shading.h"
#include "server/fit/series/spread.h"
#include "server/numeric/band.h"
#include "server/numeric/student.h"

#include <math.h>

enum {
    LEAST_DEGREE = 5,
    MOST_HALVINGS = 10
};

/* How far an edge may be off, as a share of the half width there. */
static const double EDGE_TOLERANCE = 1e-5;

/* The half width is the root of a polynomial, so it is interpolated on Bézier spans. Their degree
 * is at least the spline's, which keeps the middle of the band exact. */
typedef struct {
    const sp_curve *spline;
    sp_covariance covariance;
    double bound; /* the half width, in standard errors */
    size_t degree;
    double *points[2]; /* the control points of the low edge and of the high one */
    size_t numbers[2];
    double error;
} edges;

/* The middle and the half width, at a share of the way through a range within a span. */
static void measure(const edges *e, size_t span, sp_range range, double share, double found[2]) {
    double basis[SP_MAX_FIT_DEGREE + 1], x = range.low + share * sp_width(range);
    sp_basis(e->spline->knots, e->spline->degree, span, x, basis);
    sp_curve_point_on(e->spline, span, x, found);
    found[1] = e->bound * sp_standard_error(&e->covariance, span, basis);
}

/* Chebyshev's extreme points in 0..1, for whole steps. */
static double node(double step, size_t steps) {
    return (1 - cos(M_PI * step / (double)steps)) / 2;
}

static void add_piece(sp_pool *pool, edges *e, sp_range range, const sp_curve *piece) {
    for (size_t side = 0; side < 2; side++)
        for (size_t k = e->numbers[side] > 0; k <= e->degree; k++) {
            const double *at = piece->points + 2 * k;
            double x = k == e->degree
                           ? range.high
                           : range.low + sp_width(range) * ((double)k / (double)e->degree);
            SP_APPEND(pool, e->points[side], e->numbers[side], x);
            SP_APPEND(pool, e->points[side], e->numbers[side],
                      side ? at[0] + at[1] : at[0] - at[1]);
        }
}

/* False if the numbers are not finite, or with an error. */
static bool trace_range(sp_context *cx, edges *e, size_t span, sp_range range, size_t halvings) {
    double u[SP_MAX_FIT_DEGREE + 1], values[2 * (SP_MAX_FIT_DEGREE + 1)], error = 0;
    sp_samples nodes = {.count = e->degree + 1, .width = 2, .u = u, .values = values};
    for (size_t k = 0; k <= e->degree; k++)
        measure(e, span, range, u[k] = node((double)k, e->degree), values + 2 * k);
    sp_curve piece;
    sp_pool *outer = sp_scratch_begin(cx);
    bool done = sp_may_continue(cx) && sp_all_finite(values, 2 * nodes.count) &&
                sp_interpolant(cx, &nodes, e->degree, SP_ENDS_NOT_A_KNOT, NULL, &piece),
         close = true;
    for (size_t k = 0; done && k < e->degree; k++) {
        double share = node((double)k + 0.5, e->degree), exact[2], own[2];
        measure(e, span, range, share, exact);
        sp_curve_point(&piece, share, own);
        error = fmax(error, fabs(own[1] - exact[1]));
        close &= fabs(own[1] - exact[1]) <= EDGE_TOLERANCE * exact[1];
    }
    double middle = range.low + sp_width(range) / 2;
    /* Where x is this coarse, its rounding is all the error that is left. */
    bool kept =
        done && (close || halvings == MOST_HALVINGS || sp_width(range) < 1e-10 * fabs(middle));
    if (kept) {
        add_piece(outer, e, range, &piece);
        e->error = fmax(e->error, error);
    }
    sp_scratch_end(cx, outer);
    return kept || (done && trace_range(cx, e, span, (sp_range){range.low, middle}, halvings + 1) &&
                    trace_range(cx, e, span, (sp_range){middle, range.high}, halvings + 1));
}

/* False if they are not finite, or with an error. */
static bool trace_edges(sp_context *cx, edges *e) {
    const sp_curve *spline = e->spline;
    for (size_t span = spline->degree; span < spline->count; span++) {
        sp_range range = {spline->knots[span], spline->knots[span + 1]};
        if (range.low < range.high && !trace_range(cx, e, span, range, 0))
            return false;
    }
    return sp_all_finite(e->points[0], e->numbers[0]) && sp_all_finite(e->points[1], e->numbers[1]);
}

static sp_curve edge_curve(sp_pool *pool, const edges *e, size_t side) {
    size_t count = e->numbers[side] / 2;
    return (sp_curve){.degree = e->degree,
                      .count = count,
                      .dimension = 2,
                      .knots = SP_NEW(pool, double, count + e->degree + 1),
                      .points = e->points[side]};
}

/* Of the curve's style only the colour suits the band, which stays fainter than the curve. */
static void add_band(sp_pool *pool, const sp_source *source, const edges *e) {
    sp_object band = sp_band_between(pool, sp_spread_object(source), edge_curve(pool, e, 0),
                                     edge_curve(pool, e, 1));
    sp_map_set(pool, &band.report, "max_error", sp_real(e->error));
    sp_map_set(pool, &band.report, "rms_error", sp_nil());
    sp_options_set(pool, &band.style, "opacity",
                   sp_real(SP_BAND_OPACITY * sp_option_number(source->style, "opacity")));
    sp_options_set(pool, &band.style, "color", sp_get(source->style.map, "color"));
    sp_source plain = *source;
    plain.style = (sp_options){0};
    sp_source_add(&plain, band);
}

void sp_note_no_band(sp_context *cx, const sp_source *source, const char *cause) {
    const char *label = sp_option_text(source->style, "label");
    sp_warn(cx, "there is no confidence band%s, since %s",
            label && *label ? sp_format(cx->pool, " for '%.100s'", label) : "", cause);
}

static const char *why_unknown(const sp_linear_fit *fit, sp_noise noise) {
    if (!(fit->effective_dof > 0))
        return "the rows leave part of the curve open; give fewer knots, or --method smooth";
    if (isnan(noise.deviation) && noise.dof < 1)
        return "the fit leaves no degree of freedom to estimate the noise; give more rows, fewer "
               "knots or a larger --smoothness";
    return NULL;
}

static bool knots_follow_values(sp_options options) {
    return sp_option_given(options, "knot_rule") && !sp_option_is(options, "knot_rule", "even") &&
           !sp_option_is(options, "knot_rule", "density");
}

bool sp_add_confidence_band(sp_context *cx, const sp_source *source, sp_options options,
                            const sp_samples *samples, sp_noise noise, sp_fit *fit) {
    const char *cause = why_unknown(&fit->linear, noise);
    if (cause) {
        sp_note_no_band(cx, source, cause);
        return true;
    }
    double level = sp_option_number(options, "confidence");
    edges e = {.spline = &fit->linear.spline,
               .bound = sp_student_bound(level, noise.dof),
               .degree = SP_MAX(fit->linear.spline.degree, (size_t)LEAST_DEGREE)};
    if (!sp_fit_covariance(cx, samples, &fit->linear, noise.deviation, &e.covariance))
        return false;
    if (!trace_edges(cx, &e)) {
        if (cx->error.code != SP_OK)
            return false;
        sp_note_no_band(cx, source, "its numbers overflow; scale the data or the weights down");
        return true;
    }
    if (knots_follow_values(options))
        sp_warn(cx, "the confidence band does not allow for the search for knots, and so is too "
                    "narrow; --method smooth needs no search");
    add_band(cx->pool, source, &e);
    sp_map_set(cx->pool, &fit->report, "confidence", sp_real(level));
    sp_map_set(cx->pool, &fit->report, "covariance", sp_covariance_encode(cx->pool, &e.covariance));
    return true;
}
