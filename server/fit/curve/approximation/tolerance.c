/*
 * Knots are added where the error is too large until it is not. Then three ways of doing with fewer
 * are tried, from the cheapest on: evening out the error, dropping knots, and shifting the rest.
 * Knots that had to be crowded between the rows are only dropped.
 */
#include "server/fit/curve/approximation/tolerance.h"

#include "protocol/base/number.h"
#include "protocol/base/text.h"
#include "server/fit/curve/approximation/crowding.h"
#include "server/fit/curve/approximation/knot_rules.h"
#include "server/fit/curve/approximation/knot_search.h"
#include "server/fit/curve/approximation/parameter_correction.h"
#include "server/fit/curve/approximation/quadratic.h"
#include "server/fit/curve/approximation/subsampling.h"

#include <math.h>

enum {
    /* Splitting only the worst spans saves knots but takes rounds, so after these all bad ones are
     * split. */
    CAUTIOUS_ROUNDS = 40,
    /* Splitting doubles the knots where they lack, so a search this long is stuck, and takes all.
     */
    MOST_ROUNDS = 100
};

/* The error's power law is only roughly true, so after a miss the knots aim this much lower. */
static const double TIGHTENING = 0.9;

typedef struct {
    sp_knot_search search;
    double tolerance;
    size_t fewest; /* knots */
    sp_knot_trial best;
} tolerance_search;

static bool check_repeats(sp_context *cx, const sp_samples *samples, double tolerance) {
    for (size_t i = 1, first = 0; i < samples->count; i++) {
        first = samples->u[i] == samples->u[first] ? first : i;
        for (size_t c = 0; c < samples->width; c++) {
            double apart = fabs(samples->values[i * samples->width + c] -
                                samples->values[first * samples->width + c]);
            if (apart <= 2 * tolerance)
                continue;
            sp_set_error(
                cx, SP_FIT_FAILED,
                "the tolerance %s cannot be met: two rows at %s = %s are %.3g apart; raise "
                "it, or use --method smooth",
                sp_number_text(tolerance).text, samples->graph ? "x" : "t",
                sp_number_text(samples->u[i]).text, apart);
            return sp_fail_in(cx, "fit.tolerance");
        }
    }
    return true;
}

/* Takes the free slot nearest to the middle of a span, if there is one nearby. */
static bool split_span(const tolerance_search *q, size_t span, bool *taken) {
    const sp_sites *sites = &q->search.sites;
    double start = span ? q->best.places[span - 1] : 0;
    double end = span < q->best.count ? q->best.places[span] : (double)(sites->count - 1);
    long middle = lround((start + end) / 2 - sites->margin);
    for (long i = 0; i <= 8 * (long)(q->search.how.degree + 1); i++) {
        long slot = middle + (i % 2 ? -(i + 1) / 2 : i / 2);
        if (slot >= 0 && slot < (long)sites->slots && !taken[slot])
            return taken[slot] = true;
    }
    return false;
}

/* One bad span spoils its neighbours, so at first only the worst are split. False if none has room.
 */
static bool split_spans(const tolerance_search *q, int round, bool *taken) {
    const sp_knot_trial *best = &q->best;
    double limit = round < CAUTIOUS_ROUNDS ? fmax(q->tolerance, best->largest / 8) : q->tolerance;
    bool any = false;
    for (size_t span = 0; span <= best->count; span++)
        if (best->span_errors[span] > limit)
            any |= split_span(q, span, taken);
    return any && round <= MOST_ROUNDS;
}

/* A shape may need more knots than rows at one place, such as a step, and none elsewhere. */
static bool crowd_locally(sp_context *cx, tolerance_search *q) {
    bool going = sp_crowd_knots(cx, &q->search, q->tolerance, &q->best);
    q->search.crowded = q->best.largest <= q->tolerance;
    return going;
}

static bool add_knots(sp_context *cx, tolerance_search *q) {
    const sp_sites *sites = &q->search.sites;
    bool *taken = SP_NEW(cx->pool, bool, sites->slots);
    double *places = SP_NEW(cx->pool, double, sites->slots);
    for (size_t i = 1; i <= q->fewest; i++)
        taken[i * (sites->slots + 1) / (q->fewest + 1) - 1] = true;
    double stuck_at = INFINITY;
    for (int round = 0, stuck = 0;; round++) {
        size_t count = 0;
        for (size_t slot = 0; slot < sites->slots; slot++)
            if (taken[slot])
                places[count++] = sites->margin + (double)slot;
        /* Parameter values corrected on a coarse curve would mislead a fine one. */
        sp_knot_trial trial;
        if (!sp_try_knots(cx, &q->search, NULL, places, count, &trial))
            return false;
        sp_keep_trial_if(true, &q->best, &trial);
        if (trial.largest <= q->tolerance)
            return true;
        if (count == sites->slots)
            return sp_crowd_knots(cx, &q->search, q->tolerance, &q->best) &&
                   (q->best.largest <= q->tolerance ||
                    sp_fail_tolerance(cx, q->tolerance, q->best.largest,
                                      q->search.how.shapes ? "raise it, or leave out --shape"
                                                           : "raise it"));
        sp_report_progress(cx, 0.5 * round / (round + 10));
        bool split = split_spans(q, round, taken);
        stuck = fabs(trial.largest - stuck_at) < 1e-3 * trial.largest ? stuck + 1 : 0;
        stuck_at = trial.largest;
        if (q->search.how.shapes && (!split || stuck == 2) && !crowd_locally(cx, q))
            return false;
        if (q->best.largest <= q->tolerance)
            return true;
        for (size_t slot = 0; slot < sites->slots && !split; slot++)
            taken[slot] = true;
    }
}

static bool can_move_knots(const tolerance_search *q) {
    return q->best.count > q->fewest && !q->search.crowded;
}

static bool equidistribute_error(sp_context *cx, tolerance_search *q) {
    enum {
        PATIENCE = 6
    };
    sp_knot_trial stray = {0}, trial; /* the latest trial, if it was not the best */
    double aim = q->tolerance;
    for (int failures = 0; failures < PATIENCE && can_move_knots(q);) {
        const sp_knot_trial *from = stray.pool ? &stray : &q->best;
        double needed = ceil(sp_spans_needed(&q->search, from, aim)) - 1;
        size_t count = (size_t)fmax((double)q->fewest, fmin(needed, (double)(q->best.count - 1)));
        if (!sp_try_equidistributed(cx, &q->search, from, count, &trial))
            return false;
        sp_pool_free(stray.pool);
        stray = trial;
        if (trial.largest > q->tolerance) {
            aim *= TIGHTENING;
            failures++;
            continue;
        }
        failures = count + count / 50 < q->best.count ? 0 : failures + 1;
        sp_keep_trial_if(true, &q->best, &trial);
        stray.pool = NULL;
    }
    sp_pool_free(stray.pool);
    return true;
}

/* Puts back the dropped knots near which a trial without them fails. */
static void restore_knots(const tolerance_search *q, const sp_knot_trial *trial, size_t neighbours,
                          bool *dropped) {
    for (size_t i = 0, span = 0; i < q->best.count; i++) {
        if (!dropped[i]) {
            span++;
            continue;
        }
        for (size_t k = span - SP_MIN(span, neighbours);
             k <= SP_MIN(span + neighbours, trial->count); k++)
            dropped[i] &= trial->span_errors[k] <= q->tolerance;
    }
}

/* Knots a stride apart hardly feel one another, so they are tried all at once. */
static bool remove_some_knots(sp_context *cx, tolerance_search *q, size_t first, size_t stride) {
    bool *dropped = SP_NEW(cx->pool, bool, q->best.count);
    double *places = SP_NEW(cx->pool, double, q->best.count);
    for (size_t i = first; i < q->best.count; i += stride)
        dropped[i] = true;
    for (size_t attempt = 1; attempt <= 4; attempt++) {
        size_t count = 0;
        for (size_t i = 0; i < q->best.count; i++)
            if (!dropped[i])
                places[count++] = q->best.places[i];
        if (count == q->best.count || count < q->fewest)
            break;
        sp_knot_trial trial;
        if (!sp_try_knots(cx, &q->search, &q->best, places, count, &trial))
            return false;
        restore_knots(q, &trial, attempt * stride / 3, dropped);
        if (sp_keep_trial_if(trial.largest <= q->tolerance, &q->best, &trial))
            break;
    }
    return true;
}

static bool remove_knots(sp_context *cx, tolerance_search *q) {
    size_t stride = q->search.how.degree + 4, before = SIZE_MAX;
    for (int pass = 0; pass < 4 && q->best.count + q->best.count / 50 < before; pass++) {
        sp_report_progress(cx, 0.6 + 0.1 * pass);
        before = q->best.count;
        for (size_t first = stride; first-- > 0;)
            if (!remove_some_knots(cx, q, first, stride))
                return false;
    }
    return true;
}

/* The best of the trials with one knot less: on even errors, or without one of the knots, whose
 * neighbours close in. */
static bool try_one_less(sp_context *cx, tolerance_search *q, sp_knot_trial *chosen) {
    size_t count = q->best.count - 1;
    if (!sp_try_equidistributed(cx, &q->search, &q->best, count, chosen))
        return false;
    double *places = SP_NEW(cx->pool, double, count);
    for (size_t gone = 0; gone <= count && q->search.budget > 0; gone++) {
        for (size_t i = 0; i < count; i++) {
            places[i] = q->best.places[i + (i >= gone)];
            if (i == gone || i + 1 == gone)
                places[i] += (q->best.places[gone] - places[i]) / 4;
        }
        sp_knot_trial trial;
        if (!sp_try_knots(cx, &q->search, &q->best, places, count, &trial))
            return false;
        sp_keep_trial_if(trial.mean < chosen->mean, chosen, &trial);
    }
    return true;
}

static bool shift_and_drop(sp_context *cx, tolerance_search *q) {
    for (bool gained = true; gained && can_move_knots(q) && q->search.budget > 0;) {
        sp_knot_trial trial;
        if (!try_one_less(cx, q, &trial) || !sp_shift_knots(cx, &q->search, q->tolerance, &trial))
            return false;
        gained = sp_keep_trial_if(trial.largest <= q->tolerance, &q->best, &trial);
    }
    return true;
}

/* Weights cost far more than knots, so they are brought in last. */
static bool add_weights(sp_context *cx, tolerance_search *q) {
    q->search.how.rational = true;
    q->search.budget = SP_KNOT_SEARCH_BUDGET;
    sp_knot_trial trial;
    if (!sp_try_knots(cx, &q->search, &q->best, q->best.places, q->best.count, &trial))
        return false;
    sp_keep_trial_if(trial.largest <= q->tolerance, &q->best, &trial);
    return equidistribute_error(cx, q) && shift_and_drop(cx, q);
}

static bool pursue(sp_context *cx, const sp_samples *samples, const sp_approximation *how,
                   double tolerance, tolerance_search *q) {
    *q = (tolerance_search){.search = sp_knot_search_new(cx->pool, samples, how),
                            .tolerance = tolerance};
    q->search.power = sp_norm_power(SP_LINF);
    q->fewest = samples->closed ? SP_MIN(2, q->search.sites.slots) : 0;
    return add_knots(cx, q) && equidistribute_error(cx, q) && remove_knots(cx, q) &&
           shift_and_drop(cx, q);
}

/* Least squares affords many more trials, and its knots often suit another norm too. */
static bool borrow_knots(sp_context *cx, tolerance_search *q) {
    sp_approximation squares = q->search.how;
    squares.norm = SP_L2;
    tolerance_search other;
    if (!pursue(cx, q->search.samples, &squares, q->tolerance, &other))
        return sp_forgive_failed_fit(cx);
    if (other.best.count >= q->best.count || q->search.crowded)
        return true;
    q->search.budget = SP_KNOT_SEARCH_BUDGET;
    sp_knot_trial trial;
    if (!sp_try_knots(cx, &q->search, &other.best, other.best.places, other.best.count, &trial) ||
        !sp_shift_knots(cx, &q->search, q->tolerance, &trial))
        return false;
    return !sp_keep_trial_if(trial.largest <= q->tolerance, &q->best, &trial) ||
           shift_and_drop(cx, q);
}

static bool on_adaptive_knots(sp_context *cx, const sp_samples *samples,
                              const sp_approximation *how, double tolerance,
                              sp_approximant *result) {
    tolerance_search q;
    if (!pursue(cx, samples, how, tolerance, &q) ||
        (how->norm != SP_L2 && q.search.budget <= 0 && samples->count < 10000 &&
         !borrow_knots(cx, &q)) ||
        (how->rational && !add_weights(cx, &q)))
        return false;
    *result = q.best.fitted;
    return true;
}

/* Sets `largest` to the error on this many segments, and `result` to the fit if that will do. */
static bool try_segments(sp_context *cx, const sp_samples *samples, const sp_approximation *how,
                         size_t segments, double tolerance, double *largest,
                         sp_approximant *result) {
    sp_pool *outer = sp_scratch_begin(cx);
    sp_spline_space space;
    sp_approximant fitted;
    bool done = sp_space_by_rule(cx, samples, how, sp_option_text(how->options, "knot_rule"),
                                 segments, &space) &&
                sp_approximate_correcting(cx, samples, &space, how,
                                          sp_full_correction(samples, &space, how) / 4, &fitted);
    if (done) {
        *largest = sp_largest_error(samples, sp_approximant_errors(cx->pool, samples, &fitted));
        if (*largest <= tolerance)
            *result = sp_approximant_copy(outer, samples, &fitted);
    }
    sp_scratch_end(cx, outer);
    return done;
}

/* Doubles the segments until they are enough, and then bisects. More segments are not always
 * better, so a small problem also tries the counts below that. */
static bool on_knots_by_rule(sp_context *cx, const sp_samples *samples, const sp_approximation *how,
                             double tolerance, sp_approximant *result) {
    size_t too_few = samples->closed ? 2 : 0, enough = 0, most = SP_MAX(2 * samples->count, 64);
    double largest = INFINITY;
    while (enough ? too_few + 1 < enough : too_few < most) {
        size_t segments = enough ? (too_few + enough) / 2 : SP_MIN(2 * too_few + 1, most);
        if (!try_segments(cx, samples, how, segments, tolerance, &largest, result))
            return false;
        *(largest <= tolerance ? &enough : &too_few) = segments;
    }
    bool cheap = enough * samples->count < 200000 && !how->correcting && !how->rational;
    for (size_t segments = SP_MAX(2 * enough / 3, 3); cheap && segments < enough; segments++) {
        if (!try_segments(cx, samples, how, segments, tolerance, &largest, result))
            return false;
        enough = largest <= tolerance ? segments : enough;
    }
    return enough ||
           sp_fail_tolerance(cx, tolerance, largest, "raise it, or leave out --knot-rule");
}

/* The rule "density" stops at an interpolant's knots. A shape may need more, and so may rows so
 * unevenly spaced that rounding hides one from its neighbours. */
static bool on_knots_by_density(sp_context *cx, const sp_samples *samples,
                                const sp_approximation *how, double tolerance,
                                sp_approximant *result) {
    if (on_knots_by_rule(cx, samples, how, tolerance, result))
        return true;
    if (!sp_forgive_failed_fit(cx) || !on_adaptive_knots(cx, samples, how, tolerance, result))
        return false;
    sp_warn(cx,
            "no knots by density meet the tolerance, so they are placed by --knot-rule adaptive");
    return true;
}

bool sp_approximate_within(sp_context *cx, const sp_samples *samples, const sp_approximation *how,
                           double tolerance, sp_approximant *result) {
    const char *rule = sp_option_text(how->options, "knot_rule");
    if (sp_option_is(how->options, "knot_rule", "genetic")) {
        sp_set_error(cx, SP_USAGE,
                     "--knot-rule genetic weighs knots against the noise, and takes no "
                     "--tolerance; give one of them");
        return sp_fail_in(cx, "fit.knot_rule");
    }
    if (!check_repeats(cx, samples, tolerance))
        return false;
    if (sp_option_is(how->options, "knot_rule", "quadratic"))
        return sp_approximate_quadratic(cx, samples, how, tolerance, result);
    if (!rule || sp_same(rule, "adaptive"))
        return sp_search_on_subsample(cx, on_adaptive_knots, samples, how, tolerance, result);
    if (sp_same(rule, "density"))
        return on_knots_by_density(cx, samples, how, tolerance, result);
    return on_knots_by_rule(cx, samples, how, tolerance, result);
}
