#include "server/fit/curve/approximation/subsampling.h"

#include "server/fit/curve/approximation/parameter_correction.h"

#include <math.h>

enum {
    FIRST_STRETCHES = 2000,
    LEAST_STRETCH = 8, /* rows */
    LEAST_STRETCHES_A_SPAN = 8,
    MOST_ROUNDS = 5
};
/* Each round aims lower by this share of the tolerance, as room for the rows that it does not see.
 */
static const double MARGIN = 0.01;

typedef struct {
    sp_tolerance_fitter *search;
    const sp_samples *samples;
    const sp_approximation *how;
    double tolerance;
    size_t stretch; /* of so many rows, one is chosen at first and one more in each round */
    bool *chosen;
    sp_pool *keep;
    sp_approximant *result;
} thinning;

typedef enum {
    MET,
    MISSED,
    TOO_THIN,
    STOPPED /* the context has the error */
} outcome;

/* All rows at either end are chosen, since a pinned end goes through their mean. */
static void choose_evenly(thinning *t) {
    const double *u = t->samples->u;
    size_t count = t->samples->count;
    for (size_t i = 0; i < count; i++)
        t->chosen[i] = i % t->stretch == 0 || u[i] == u[0] || u[i] == u[count - 1];
}

static void choose_worst(thinning *t, const double *errors) {
    size_t count = sp_data_count(t->samples);
    for (size_t first = 0; first < count; first += t->stretch) {
        size_t worst = first;
        for (size_t i = first; i < SP_MIN(first + t->stretch, count); i++)
            worst = errors[i] > errors[worst] ? i : worst;
        t->chosen[worst] |= errors[worst] > t->tolerance / 2;
    }
}

/* From the corrected parameter values of the chosen rows to those of all. */
static void spread_parameters(sp_pool *pool, const sp_samples *samples, const size_t *indices,
                              size_t count, sp_approximant *fitted) {
    const double *known = fitted->u, *before = samples->u;
    double *u = SP_NEW(pool, double, samples->count);
    for (size_t k = 0; k + 1 < count; k++) {
        double start = before[indices[k]], length = before[indices[k + 1]] - start;
        for (size_t i = indices[k]; i < indices[k + 1]; i++) {
            double share = length > 0 ? (before[i] - start) / length : 0;
            u[i] = fmin(known[k] + share * (known[k + 1] - known[k]), known[k + 1]);
        }
    }
    u[samples->count - 1] = known[count - 1];
    fitted->u = u;
    sp_project_samples(pool, samples, fitted);
}

/* The fit to all rows on the same knots is the truer one, if it meets the tolerance too. */
static bool refit(sp_context *cx, const thinning *t, sp_approximant *fitted) {
    const sp_curve *curve = &fitted->curve;
    sp_samples moved = *t->samples;
    moved.u = fitted->u;
    sp_spline_space space =
        sp_space_on(cx->pool, &moved, curve->degree, curve->knots + curve->degree + 1,
                    curve->count - curve->degree - 1);
    sp_approximant whole;
    if (!sp_approximate(cx, &moved, &space, t->how, &whole))
        return sp_forgive_failed_fit(cx);
    if (sp_largest_error(&moved, sp_approximant_errors(cx->pool, &moved, &whole)) <= t->tolerance)
        *fitted = whole;
    return true;
}

static outcome try_chosen(sp_context *cx, thinning *t, double aim) {
    const sp_samples *samples = t->samples;
    size_t *indices = NULL, count = 0;
    for (size_t i = 0; i < samples->count; i++)
        if (t->chosen[i])
            SP_APPEND(cx->pool, indices, count, i);
    sp_samples few = sp_samples_at(cx->pool, samples, indices, count);
    sp_approximant fitted;
    if (!t->search(cx, &few, t->how, aim, &fitted))
        return sp_forgive_failed_fit(cx) ? TOO_THIN : STOPPED;
    if (fitted.curve.count * LEAST_STRETCHES_A_SPAN > samples->count / t->stretch)
        return TOO_THIN;
    if (t->how->correcting)
        spread_parameters(cx->pool, samples, indices, count, &fitted);
    else
        fitted.u = samples->u;
    const double *errors = sp_approximant_errors(cx->pool, samples, &fitted);
    if (sp_largest_error(samples, errors) > t->tolerance) {
        choose_worst(t, errors);
        return MISSED;
    }
    if (!refit(cx, t, &fitted))
        return STOPPED;
    *t->result = sp_approximant_copy(t->keep, samples, &fitted);
    return MET;
}

static outcome run_rounds(sp_context *cx, thinning *t) {
    outcome reached = MISSED;
    choose_evenly(t);
    for (int round = 1; round <= MOST_ROUNDS && reached == MISSED; round++) {
        sp_pool *outer = sp_scratch_begin(cx);
        reached = try_chosen(cx, t, (1 - MARGIN * round) * t->tolerance);
        sp_scratch_end(cx, outer);
    }
    return reached;
}

bool sp_search_on_subsample(sp_context *cx, sp_tolerance_fitter *search, const sp_samples *samples,
                            const sp_approximation *how, double tolerance, sp_approximant *result) {
    thinning t = {.search = search,
                  .samples = samples,
                  .how = how,
                  .tolerance = tolerance,
                  .stretch = samples->count / FIRST_STRETCHES,
                  .chosen = SP_NEW(cx->pool, bool, samples->count),
                  .keep = cx->pool,
                  .result = result};
    outcome reached = TOO_THIN;
    for (; reached == TOO_THIN && t.stretch >= LEAST_STRETCH; t.stretch /= 8)
        reached = run_rounds(cx, &t);
    if (reached == MET || reached == STOPPED)
        return reached == MET;
    return search(cx, samples, how, tolerance, result);
}
