/* A smoothing spline: many knots, and a penalty on bending. */
#include "server/fit/approximation/correction.h"
#include "server/fit/approximation/delivery.h"
#include "server/fit/approximation/knot_rules.h"
#include "server/fit/approximation/settings.h"
#include "server/fit/approximation/sites.h"
#include "server/fit/smoothing/folds.h"
#include "server/fit/smoothing/gcv.h"
#include "server/fit/smoothing/outlier_runs.h"
#include "server/fit/smoothing/smoothness.h"
#include "server/fit/solve/chance.h"
#include "server/fit/solve/median.h"

#include <math.h>

/* Knots are added no further than a picture can show, and L1's cross-validation can afford. */
static size_t most_segments(const sp_approximation *how) {
    return how->norm == SP_L2 && !how->shapes ? 2000 : 600;
}

/* A knot at each parameter value, or each so many. Spans far shorter than the usual one would add
 * nothing but stiffness to the equations. */
static sp_space on_the_sites(sp_pool *pool, const sp_samples *samples,
                             const sp_approximation *how) {
    sp_sites sites = sp_sites_of(pool, samples, 1);
    sp_range domain = sp_samples_domain(samples);
    size_t count = SP_MIN(sites.slots, most_segments(how) - 1), kept = 0;
    double *knots = SP_NEW(pool, double, count), *gaps = SP_NEW(pool, double, count + 1);
    sp_even_places(&sites, count, knots);
    count = sp_knots_at(&sites, samples->u, knots, count, knots);
    for (size_t i = 0; i <= count; i++)
        gaps[i] = (i < count ? knots[i] : domain.high) - (i ? knots[i - 1] : domain.low);
    double least = sp_median(gaps, count + 1) / (most_segments(how) > 1000 ? 1000 : 10);
    /* Where most rows all but repeat an x, the usual span is itself too short to compute with. */
    least = fmax(least, 1e-6 * (domain.high - domain.low));
    for (size_t i = 0; i < count; i++)
        if (knots[i] - (kept ? knots[kept - 1] : domain.low) >= least &&
            domain.high - knots[i] >= least)
            knots[kept++] = knots[i];
    return sp_space_on(pool, samples, how->degree, knots, kept);
}

/* Linf takes the smoothness of L2. */
static bool choose_smoothness(sp_context *cx, const sp_samples *samples, const sp_space *space,
                              sp_norm norm, double *smoothness) {
    sp_pool *outer = sp_scratch_begin(cx);
    bool chosen =
        norm == SP_L1 || sp_rows_slide(samples)
            ? sp_smoothness_by_folds(cx, norm == SP_L1 ? SP_L1 : SP_L2, samples, space, smoothness)
            : sp_smoothness_by_gcv(cx, samples, space, smoothness);
    sp_scratch_end(cx, outer);
    return chosen;
}

static bool choose_space(sp_context *cx, const sp_samples *samples, const sp_approximation *how,
                         sp_space *space) {
    if (sp_option_given(how->options, "segments") || sp_option_given(how->options, "knots") ||
        sp_option_given(how->options, "knot_rule"))
        return sp_space_by_options(cx, samples, how, sp_distinct_up_to(samples, most_segments(how)),
                                   space);
    *space = on_the_sites(cx->pool, samples, how);
    return true;
}

static bool fit_smooth(sp_context *cx, const sp_samples *all, sp_options options, sp_fit *fit) {
    /* Few rounds: a curve that is free to slide along itself shrinks to lessen its bending. */
    enum {
        CORRECTIONS = 4
    };
    sp_approximation how;
    if (!sp_read_approximation(cx, all, options, &how))
        return false;
    bool automatic = !sp_option_given(options, "smoothness");
    sp_samples samples = *all;
    if (automatic && how.norm == SP_L1 && all->graph && !sp_drop_outlier_runs(cx, all, &samples))
        return false;
    sp_space space;
    double smoothness = sp_option_number(options, "smoothness");
    if (!choose_space(cx, &samples, &how, &space) ||
        (automatic && !choose_smoothness(cx, &samples, &space, how.norm, &smoothness)))
        return false;
    how.smoothing = sp_smoothing_for(cx->pool, &samples, how.norm, smoothness);
    sp_approximant fitted;
    if (!sp_approximate_correcting(cx, &samples, &space, &how, CORRECTIONS, &fitted))
        return false;
    sp_deliver_approximant(cx, &samples, &how, &fitted, fit);
    sp_map_set(cx->pool, &fit->report, "smoothness", sp_real(smoothness));
    return true;
}

const sp_fit_method sp_smooth_method = {.names = "smooth",
                                        .options = SP_APPROXIMATION_OPTIONS
                                        "|segments|knots|knot_rule|smoothness|" SP_SEARCH_OPTIONS,
                                        .implied_by = "smoothness|shape",
                                        .approximates = sp_always_approximates,
                                        .fit = fit_smooth};
