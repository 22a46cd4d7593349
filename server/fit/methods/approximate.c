/* Approximation with few control points, in any norm (Heidrich 1995, chapters 5 and 6). */
#include "server/fit/curve/approximation/knot_rules.h"
#include "server/fit/curve/approximation/parameter_correction.h"
#include "server/fit/curve/approximation/quadratic.h"
#include "server/fit/curve/approximation/result.h"
#include "server/fit/curve/approximation/settings.h"
#include "server/fit/curve/approximation/tolerance.h"
#include "server/fit/curve/smoothing/smoothness.h"
#include "server/numeric/solve/random.h"

#include <math.h>

static size_t default_segments(const sp_samples *samples, size_t degree) {
    size_t distinct = sp_samples_distinct(samples), root = (size_t)lround(sqrt((double)distinct));
    if (samples->closed)
        return SP_MAX(root, SP_MAX(3, SP_MIN(distinct - 1, 4)));
    return SP_MAX(1, SP_MIN(root, (distinct - degree) / 2));
}

static bool fit_on_knots(sp_context *cx, const sp_samples *samples, const sp_approximation *how,
                         sp_approximant *fitted) {
    if (sp_option_is(how->options, "knot_rule", "quadratic"))
        return sp_approximate_quadratic(cx, samples, how, NAN, fitted);
    size_t segments =
        sp_option_given(how->options, "segments") ? 0 : default_segments(samples, how->degree);
    sp_spline_space space;
    return sp_space_by_options(cx, samples, how, segments, &space) &&
           sp_approximate_correcting(cx, samples, &space, how,
                                     sp_full_correction(samples, &space, how), fitted);
}

/* Where the rows conflict with a shape or with one another, the best fit in a norm may miss a
 * tolerance that the least largest error meets. */
static bool fit_to_tolerance(sp_context *cx, const sp_samples *samples, sp_approximation *how,
                             double tolerance, sp_approximant *fitted) {
    enum {
        MOST_ROWS_TO_RETRY = 20000
    };
    if (sp_approximate_within(cx, samples, how, tolerance, fitted))
        return true;
    bool conflicts = how->shapes || sp_samples_distinct(samples) < samples->count;
    if (!conflicts || (how->norm == SP_LINF && !samples->weights) ||
        samples->count > MOST_ROWS_TO_RETRY ||
        sp_option_is(how->options, "knot_rule", "quadratic") || !sp_forgive_failed_fit(cx))
        return false;
    sp_samples unweighted = *samples;
    unweighted.weights = NULL;
    how->norm = SP_LINF;
    sp_options_set(cx->pool, &how->options, "norm", sp_str("linf"));
    if (!sp_approximate_within(cx, &unweighted, how, tolerance, fitted))
        return false;
    sp_warn(cx, "to meet the tolerance, the fit is made in --norm linf%s",
            samples->weights ? " and without the weights" : "");
    return true;
}

static bool fit_approximate(sp_context *cx, const sp_samples *samples, sp_options options,
                            sp_fit *fit) {
    bool to_tolerance = sp_option_given(options, "tolerance");
    bool given = sp_option_given(options, "knots");
    if (to_tolerance && (given || sp_option_given(options, "segments")))
        return sp_fail(cx, SP_USAGE, "--tolerance and %s both set the knots; give one of them",
                       given ? "--knots" : "--segments");
    double tolerance = sp_option_number(options, "tolerance");
    sp_approximation how;
    sp_approximant fitted;
    if (!sp_read_approximation(cx, samples, options, &how))
        return false;
    if (fit->bending > 0)
        how.smoothing = sp_smoothing_for(cx->pool, samples, how.norm, fit->bending);
    if (!(to_tolerance ? fit_to_tolerance(cx, samples, &how, tolerance, &fitted)
                       : fit_on_knots(cx, samples, &how, &fitted)))
        return false;
    sp_approximant_result(cx, samples, &how, &fitted, fit);
    return true;
}

#define OWN_OPTIONS "segments|knots|knot_rule|tolerance|rational|weight_norm|weight_search"

const sp_fit_method sp_approximate_method = {
    .about = {.names = "approximate",
              .kind = SP_NEAR_ROWS,
              .options = SP_APPROXIMATION_OPTIONS "|" OWN_OPTIONS "|" SP_SEARCH_OPTIONS,
              .implied_by = OWN_OPTIONS "|norm|pin_ends|param_correction"},
    .approximates = sp_always_approximates,
    .stiffens = true,
    .fit = fit_approximate};
