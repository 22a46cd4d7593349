/* Fair splines: through the rows, or near them with --segments or --tolerance. */
#include "server/fit/curve/fair/fair.h"
#include "server/fit/method.h"

#include <math.h>

/* The error does not fall steadily with the spans, so counts below the one that bisection finds
 * are tried too, until this many rows and spans have been gone through. */
static const double SCAN_WORK = 2e6;

typedef struct {
    const sp_samples *samples;
    size_t degree;
    sp_stiffness stiffness;
    double tolerance, bending;
} request;

static bool approximates(sp_options options) {
    return sp_option_given(options, "segments") || sp_option_given(options, "tolerance");
}

static bool fit_through(sp_context *cx, const request *r, const sp_samples *samples,
                        sp_fair_curve *fair) {
    bool plane_graph = samples->graph && samples->width == 1 && r->degree > 1;
    return (plane_graph ? sp_fair_graph : sp_fair_interpolant)(cx, samples, r->degree, r->stiffness,
                                                               fair);
}

static bool try_segments(sp_context *cx, const request *r, size_t segments, bool *met) {
    sp_pool *outer = sp_scratch_begin(cx);
    sp_fair_curve fair;
    bool solved =
        sp_fair_approximant(cx, r->samples, r->degree, segments, r->stiffness, r->bending, &fair);
    *met = solved && sp_samples_errors(cx->pool, r->samples, &fair.curve).largest <= r->tolerance;
    sp_scratch_end(cx, outer);
    return solved;
}

/* Sets `least` to 0 if no count up to `most` is found to meet the tolerance. */
static bool least_segments(sp_context *cx, const request *r, size_t most, size_t *least) {
    size_t failing = 0, meeting = most + 1;
    bool met;
    while (meeting - failing > 1) {
        size_t tried = meeting > most ? SP_MIN(2 * failing + 1, most) : (failing + meeting) / 2;
        if (!try_segments(cx, r, tried, &met))
            return false;
        *(met ? &meeting : &failing) = tried;
    }
    double work = 0;
    for (size_t tried = failing; tried > 0 && work < SCAN_WORK; tried--) {
        if (!try_segments(cx, r, tried, &met))
            return false;
        meeting = met ? tried : meeting;
        work += (double)(r->samples->count + 20 * tried);
    }
    *least = meeting > most ? 0 : meeting;
    return true;
}

/* What no fewer spans than rows can meet, the curve through the rows does. */
static bool fit_to_tolerance(sp_context *cx, const request *r, sp_fair_curve *fair) {
    size_t segments;
    if (!least_segments(cx, r, sp_samples_distinct(r->samples) - 1, &segments))
        return false;
    if (segments)
        return sp_fair_approximant(cx, r->samples, r->degree, segments, r->stiffness, r->bending,
                                   fair);
    sp_samples merged = sp_samples_merged(cx->pool, r->samples);
    merged.fixed_u = true;
    return fit_through(cx, r, &merged, fair);
}

/* Only the ratio counts. Straight pieces do not bend, so stretching alone must settle them. */
static bool read_stiffness(sp_context *cx, sp_options options, size_t degree,
                           sp_stiffness *stiffness) {
    double alpha = sp_option_number(options, "alpha"), beta = sp_option_number(options, "beta");
    if (alpha + beta == 0)
        return sp_fail(
            cx, SP_USAGE,
            "--alpha and --beta are both 0, which leaves nothing to minimise; raise one");
    *stiffness = degree == 1 ? (sp_stiffness){1, 0}
                             : (sp_stiffness){alpha / (alpha + beta), beta / (alpha + beta)};
    return true;
}

static bool fit_fair(sp_context *cx, const sp_samples *samples, sp_options options, sp_fit *fit) {
    request r = {samples,
                 sp_option_count(options, "degree"),
                 {0, 0},
                 sp_option_number(options, "tolerance"),
                 fit->bending};
    size_t segments = sp_option_count(options, "segments");
    if (!sp_check_free_ends(cx, options) || !read_stiffness(cx, options, r.degree, &r.stiffness))
        return false;
    if (segments && !isnan(r.tolerance))
        return sp_fail(cx, SP_USAGE,
                       "--segments and --tolerance both set the spans; give one of them");
    sp_fair_curve fair;
    if (!(segments
              ? sp_fair_approximant(cx, samples, r.degree, segments, r.stiffness, r.bending, &fair)
          : !isnan(r.tolerance) ? fit_to_tolerance(cx, &r, &fair)
                                : fit_through(cx, &r, samples, &fair)))
        return false;
    fit->curve = fair.curve;
    fit->u = fair.u;
    sp_map_set(cx->pool, &fit->report, "added_points", sp_count(fair.added));
    sp_map_set(cx->pool, &fit->report, "segments", sp_count(fair.curve.count - r.degree));
    return true;
}

const sp_fit_method sp_fair_method = {
    .about = {.names = "fair",
              .kind = SP_THROUGH_ROWS,
              .options = "degree|ends|segments|tolerance|alpha|beta",
              .implied_by = "alpha|beta"},
    .param = "chord",
    .approximates = approximates,
    .stiffens = true,
    .fit = fit_fair};
