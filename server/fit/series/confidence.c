#include "server/fit/series/confidence.h"

#include "server/fit/series/shading.h"
#include "server/fit/series/spread.h"
#include "server/numeric/band.h"
#include "server/numeric/student.h"

#include <math.h>

/* An edge gets about a point for each pixel, and some more in each span, however short. */
enum {
    POINTS_TO_AN_EDGE = 1000,
    LEAST_STEPS = 4
};

typedef struct {
    const sp_curve *spline;
    sp_covariance covariance;
    double bound; /* the half width, in standard errors */
    sp_rows rows; /* of x, low and high */
} edges;

static void add_row(edges *e, size_t span, double x) {
    double basis[SP_MAX_FIT_DEGREE + 1], y;
    sp_basis(e->spline->knots, e->spline->degree, span, x, basis);
    sp_curve_point_on(e->spline, span, x, &y);
    double half = e->bound * sp_standard_error(&e->covariance, span, basis);
    size_t row = e->rows.count++;
    e->rows.coordinate[0][row] = x;
    e->rows.coordinate[1][row] = y - half;
    e->rows.coordinate[2][row] = y + half;
}

/* False if they are not finite. */
static bool trace_edges(sp_pool *pool, edges *e) {
    const sp_curve *spline = e->spline;
    sp_range domain = sp_curve_domain(spline);
    for (size_t c = 0; c < 3; c++)
        e->rows.coordinate[c] =
            SP_NEW(pool, double, POINTS_TO_AN_EDGE + LEAST_STEPS * spline->count);
    for (size_t span = spline->degree; span < spline->count; span++) {
        double start = spline->knots[span], length = spline->knots[span + 1] - start;
        size_t steps = LEAST_STEPS + (size_t)(length / sp_width(domain) * POINTS_TO_AN_EDGE);
        for (size_t k = 0; k < steps && length > 0; k++)
            add_row(e, span, start + length * ((double)k / (double)steps));
    }
    add_row(e, sp_find_span(spline->knots, spline->degree, spline->count, domain.high),
            domain.high);
    return sp_all_finite(e->rows.coordinate[1], e->rows.count) &&
           sp_all_finite(e->rows.coordinate[2], e->rows.count);
}

/* Of the curve's style only the colour suits the band, which stays fainter than the curve. */
static void add_band(sp_pool *pool, const sp_source *source, const sp_rows *rows) {
    sp_object band = sp_spread_object(source);
    SP_APPEND(pool, band.polygons.outlines, band.polygons.count,
              sp_band_outline(pool, rows, 0, rows->count, 1));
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
               .rows.dimension = 3};
    if (!sp_fit_covariance(cx, samples, &fit->linear, noise.deviation, &e.covariance))
        return false;
    if (!trace_edges(cx->pool, &e)) {
        sp_note_no_band(cx, source, "its numbers overflow; scale the data or the weights down");
        return true;
    }
    if (knots_follow_values(options))
        sp_warn(cx, "the confidence band does not allow for the search for knots, and so is too "
                    "narrow; --method smooth needs no search");
    add_band(cx->pool, source, &e.rows);
    sp_map_set(cx->pool, &fit->report, "confidence", sp_real(level));
    sp_map_set(cx->pool, &fit->report, "covariance", sp_covariance_encode(cx->pool, &e.covariance));
    return true;
}
