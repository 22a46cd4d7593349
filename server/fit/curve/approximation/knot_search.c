#include "server/fit/curve/approximation/knot_search.h"

#include "protocol/base/number.h"
#include "server/fit/curve/approximation/parameter_correction.h"
#include "server/numeric/equidistribute.h"

#include <math.h>
#include <string.h>

sp_knot_search sp_knot_search_new(sp_pool *pool, const sp_samples *samples,
                                  const sp_approximation *how) {
    sp_knot_search search = {.samples = samples,
                             .how = *how,
                             .sites = sp_sites_of(pool, samples, how->degree),
                             .power = sp_norm_power(how->norm),
                             .rounds = !how->correcting         ? 0
                                       : samples->count < 10000 ? 6
                                                                : 2,
                             .budget = SP_KNOT_SEARCH_BUDGET};
    search.how.rough = true;
    search.how.rational = false;
    return search;
}

static void measure(sp_pool *scratch, const sp_knot_search *search, sp_knot_trial *trial) {
    const sp_samples *samples = search->samples;
    const double *errors = sp_approximant_errors(scratch, samples, &trial->fitted);
    size_t count = sp_data_count(samples);
    trial->largest = sp_largest_error(samples, errors);
    trial->mean = sp_mean_error(samples, errors, search->power);
    trial->span_errors = SP_NEW(trial->pool, double, trial->count + 1);
    for (size_t i = 0, site = 0, span = 0; i < count; i++) {
        site += i > 0 && samples->u[i] != samples->u[i - 1];
        while (span < trial->count && (double)site > trial->places[span])
            span++;
        trial->span_errors[span] = SP_MAX(trial->span_errors[span], errors[i]);
    }
}

static bool fit_trial(sp_context *cx, sp_knot_search *search, const sp_knot_trial *from,
                      sp_knot_trial *trial) {
    sp_samples samples = *search->samples;
    samples.u = from ? from->fitted.u : samples.u;
    double *knots = SP_NEW(cx->pool, double, trial->count);
    size_t count = sp_knots_at(&search->sites, samples.u, trial->places, trial->count, knots);
    sp_spline_space space = sp_space_on(cx->pool, &samples, search->how.degree, knots, count);
    search->budget -=
        sp_approximation_work(&samples, &space, &search->how) * (double)(1 + search->rounds);
    sp_approximant fitted;
    if (!sp_approximate_correcting(cx, &samples, &space, &search->how, search->rounds, &fitted))
        return false;
    trial->fitted = sp_approximant_copy(trial->pool, search->samples, &fitted);
    measure(cx->pool, search, trial);
    return true;
}

bool sp_try_knots(sp_context *cx, sp_knot_search *search, const sp_knot_trial *from,
                  const double *places, size_t count, sp_knot_trial *trial) {
    sp_pool *pool = sp_pool_child(cx->pool);
    *trial = (sp_knot_trial){
        .pool = pool, .count = count, .places = sp_copy(pool, places, count, sizeof *places)};
    if (!search->crowded)
        sp_spread_places(&search->sites, trial->places, count);
    sp_pool *outer = sp_scratch_begin(cx);
    bool fitted = fit_trial(cx, search, from, trial);
    sp_scratch_end(cx, outer);
    return fitted;
}

bool sp_keep_trial_if(bool better, sp_knot_trial *kept, sp_knot_trial *trial) {
    sp_pool_free(better ? kept->pool : trial->pool);
    if (better)
        *kept = *trial;
    return better;
}

bool sp_fail_tolerance(sp_context *cx, double tolerance, double reached, const char *remedy) {
    sp_set_error(cx, SP_FIT_FAILED, "the tolerance %s cannot be met: the error stays at %.3g; %s",
                 sp_number_text(tolerance).text, reached, remedy);
    return sp_fail_in(cx, "fit.tolerance");
}

/* A span's error grows as its length to the power degree + 1. No span is trusted to stretch more
 * than threefold. */
static double span_need(const sp_knot_search *search, double error, double aim) {
    return fmax(pow(error / aim, 1 / (double)(search->how.degree + 1)), 1.0 / 3);
}

double sp_spans_needed(const sp_knot_search *search, const sp_knot_trial *trial, double aim) {
    double total = 0;
    for (size_t span = 0; span <= trial->count; span++)
        total += span_need(search, trial->span_errors[span], aim);
    return total;
}

static double span_start(const sp_knot_search *search, const sp_knot_trial *trial, size_t span) {
    return span == 0             ? 0
           : span > trial->count ? (double)(search->sites.count - 1)
                                 : trial->places[span - 1];
}

/* Neighbouring spans share their errors, so knots that moved the whole way would oscillate. */
static const double DAMPING = 0.7;

bool sp_try_equidistributed(sp_context *cx, sp_knot_search *search, const sp_knot_trial *from,
                            size_t count, sp_knot_trial *trial) {
    double *needs = SP_NEW(cx->pool, double, from->count + 1),
           *edges = SP_NEW(cx->pool, double, from->count + 2);
    double *places = SP_NEW(cx->pool, double, count), aim = fmax(from->largest, 1e-300);
    for (size_t span = 0; span <= from->count; span++) {
        needs[span] = pow(span_need(search, from->span_errors[span], aim), DAMPING);
        edges[span + 1] = span_start(search, from, span + 1);
    }
    sp_equidistribute(edges, needs, from->count + 1, count + 1, places);
    return sp_try_knots(cx, search, from, places, count, trial);
}

/* Moves a knot by `*step` of the way to a neighbour. A step that gains grows; one that does not
 * turns round and shrinks. */
static bool shift_knot(sp_context *cx, sp_knot_search *search, size_t knot, double *step,
                       double *places, sp_knot_trial *best) {
    memcpy(places, best->places, best->count * sizeof *places);
    double neighbour = span_start(search, best, *step > 0 ? knot + 2 : knot);
    places[knot] += fabs(*step) * (neighbour - places[knot]);
    sp_knot_trial trial;
    if (!sp_try_knots(cx, search, best, places, best->count, &trial))
        return false;
    bool gained = sp_keep_trial_if(trial.mean < best->mean, best, &trial);
    *step = gained ? copysign(fmin(1.5 * fabs(*step), 0.6), *step) : -0.6 * *step;
    return true;
}

bool sp_shift_knots(sp_context *cx, sp_knot_search *search, double enough, sp_knot_trial *best) {
    enum {
        PATIENCE = 4 /* sweeps between two checks of the progress */
    };
    size_t count = best->count;
    double *steps = SP_NEW(cx->pool, double, count), *places = SP_NEW(cx->pool, double, count);
    for (size_t i = 0; i < count; i++)
        steps[i] = i % 2 ? 0.25 : -0.25;
    double before = INFINITY;
    for (size_t turn = 0; count && search->budget > 0 && best->largest > enough; turn++) {
        if (turn % (PATIENCE * count) == 0) {
            if (best->mean > 0.99 * before)
                break;
            before = best->mean;
        }
        if (!shift_knot(cx, search, turn % count, &steps[turn % count], places, best))
            return false;
    }
    return true;
}

bool sp_adaptive_knots(sp_context *cx, const sp_samples *samples, const sp_approximation *how,
                       size_t segments, double *knots, size_t *count) {
    enum {
        EVENING_ROUNDS = 10
    };
    sp_approximation uncorrected = *how;
    uncorrected.correcting = false;
    sp_knot_search search = sp_knot_search_new(cx->pool, samples, &uncorrected);
    size_t wanted = SP_MIN(segments - 1, search.sites.slots);
    sp_even_places(&search.sites, wanted, knots);
    sp_knot_trial best, trial;
    if (!sp_try_knots(cx, &search, NULL, knots, wanted, &best))
        return false;
    sp_knot_trial latest = best;
    for (int round = 0; round < EVENING_ROUNDS; round++, latest = trial) {
        if (!sp_try_equidistributed(cx, &search, &latest, wanted, &trial))
            return false;
        best = trial.mean < best.mean ? trial : best;
    }
    if (!sp_shift_knots(cx, &search, 0, &best))
        return false;
    *count = sp_knots_at(&search.sites, samples->u, best.places, wanted, knots);
    return true;
}
