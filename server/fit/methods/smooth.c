/* A smoothing spline: many knots, and a penalty on bending. */
#include "server/fit/curve/approximation/knot_rules.h"
#include "server/fit/curve/approximation/parameter_correction.h"
#include "server/fit/curve/approximation/result.h"
#include "server/fit/curve/approximation/settings.h"
#include "server/fit/curve/approximation/sites.h"
#include "server/fit/curve/smoothing/folds.h"
#include "server/fit/curve/smoothing/outlier_runs.h"
#include "server/fit/curve/smoothing/reml.h"
#include "server/fit/curve/smoothing/resolution.h"
#include "server/fit/curve/smoothing/smoothness.h"
#include "server/numeric/solve/random.h"

#include <math.h>

enum {
    MOST_FOLDED_SPANS = 700,
    EVEN_SPANS_A_SMOOTHNESS = 4,
    /* Few rounds: a curve that is free to slide along itself shrinks to lessen its bending. */
    CORRECTIONS = 4
};

/* Linf takes the smoothness of L2. So does L1 on more spans than its cross-validation can afford.
 */
static bool choose_smoothness(sp_context *cx, const sp_samples *samples,
                              const sp_spline_space *space, sp_norm norm, double *smoothness) {
    sp_pool *outer = sp_scratch_begin(cx);
    bool many = space->columns > MOST_FOLDED_SPANS;
    bool chosen;
    if (sp_rows_slide(samples) || (norm == SP_L1 && !many)) {
        chosen =
            sp_smoothness_by_folds(cx, norm == SP_L1 ? SP_L1 : SP_L2, samples, space, smoothness);
    } else {
        sp_samples tamed = norm == SP_L1 ? sp_without_spikes(cx->pool, samples) : *samples;
        chosen = sp_smoothness_by_reml(cx, &tamed, space, smoothness);
    }
    sp_scratch_end(cx, outer);
    return chosen;
}

static bool knots_are_given(sp_options options) {
    return sp_option_given(options, "segments") || sp_option_given(options, "knots") ||
           sp_option_given(options, "knot_rule");
}

static bool choose_space(sp_context *cx, const sp_samples *samples, const sp_approximation *how,
                         double smoothness, sp_spline_space *space) {
    if (knots_are_given(how->options))
        return sp_space_by_options(cx, samples, how,
                                   sp_distinct_up_to(samples, sp_usual_spans(how)), space);
    return sp_resolving_space(cx, samples, how, smoothness, space);
}

/* A strong penalty on very short spans can stall the solvers of L1 and Linf. So smooth a curve has
 * no use for such spans, and is fitted again on even ones. */
static bool approximate(sp_context *cx, const sp_samples *samples, sp_spline_space *space,
                        const sp_approximation *how, double smoothness, sp_approximant *fitted) {
    if (sp_approximate_correcting(cx, samples, space, how, CORRECTIONS, fitted))
        return true;
    size_t spans =
        (size_t)fmax(4, fmin(EVEN_SPANS_A_SMOOTHNESS / smoothness, (double)space->columns));
    return !knots_are_given(how->options) && sp_forgive_failed_fit(cx) &&
           sp_space_by_rule(cx, samples, how, "even", spans, space) &&
           sp_approximate_correcting(cx, samples, space, how, CORRECTIONS, fitted);
}

static bool fit_smooth(sp_context *cx, const sp_samples *all, sp_options options, sp_fit *fit) {
    sp_approximation how;
    if (!sp_read_approximation(cx, all, options, &how))
        return false;
    bool automatic = !sp_option_given(options, "smoothness");
    sp_samples samples = *all;
    if (automatic && how.norm == SP_L1 && all->graph && !sp_drop_outlier_runs(cx, all, &samples))
        return false;
    sp_spline_space space;
    double smoothness = automatic ? NAN : sp_option_number(options, "smoothness");
    if (!choose_space(cx, &samples, &how, smoothness, &space) ||
        (automatic && !choose_smoothness(cx, &samples, &space, how.norm, &smoothness)))
        return false;
    smoothness = fmax(smoothness, fit->bending);
    how.smoothing = sp_smoothing_for(cx->pool, &samples, how.norm, smoothness);
    sp_approximant fitted;
    if (!approximate(cx, &samples, &space, &how, smoothness, &fitted))
        return false;
    sp_approximant_result(cx, &samples, &how, &fitted, fit);
    sp_map_set(cx->pool, &fit->report, "smoothness", sp_real(smoothness));
    return true;
}

const sp_fit_method sp_smooth_method = {
    .about = {.names = "smooth",
              .kind = SP_NEAR_ROWS,
              .phrases = "smoothing spline",
              .options = SP_APPROXIMATION_OPTIONS
              "|segments|knots|knot_rule|smoothness|" SP_SEARCH_OPTIONS,
              .implied_by = "smoothness|shape"},
    .approximates = sp_always_approximates,
    .stiffens = true,
    .fit = fit_smooth};
