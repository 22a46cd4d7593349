#include "server/fit/curve/smoothing/reml.h"

#include "server/fit/curve/smoothing/scan.h"
#include "server/fit/curve/smoothing/smoothness.h"
#include "server/numeric/solve/band_qr.h"

#include <math.h>

enum {
    MOST_TRIALS = 400,
    FINE_STEPS = 4 /* in a coarse one */
};

/* The ratio of one smoothness in the coarse scan to the next. */
static const double COARSE_STEP = 1.5;
/* A smoothness whose log-likelihood is this far below the best adds nothing to the posterior. */
static const double NEGLIGIBLE = 10;
/* Measured signals are smoother than the random curve of the model, so where the signal dwarfs the
 * noise, REML's penalty is too weak by about this factor. It was found on noisy sines. */
static const double UNDERSMOOTHING = 2.5;
/* No scan starts with more spans than this within the smoothness: the equations would be too stiff.
 */
static const double STIFFEST = 16000;

/* The samples reduced to as many rows as there are columns, with weights that sum to 1. */
typedef struct {
    sp_band_qr reduced;
    sp_design rows, bending;
    sp_symmetric normal;
    double count;       /* of independent samples */
    double most_dof;    /* that of a spline without smoothing */
    double unpenalised; /* the dimension of the splines that do not bend */
} reduction;

typedef struct {
    double smoothness;
    double likelihood;    /* its logarithm, but for a constant */
    double effective_dof; /* the effective degrees of freedom */
    double squares;       /* of the residuals, with the penalty */
} trial;

static bool try_smoothness(sp_context *cx, const reduction *r, double smoothness, trial *t) {
    size_t width = r->reduced.width, columns = r->rows.columns;
    sp_equations sets[] = {{&r->rows, r->reduced.rhs, NULL, 1},
                           {&r->bending, NULL, NULL, pow(smoothness, 4)}};
    sp_band_qr qr;
    sp_pool *outer = sp_scratch_begin(cx);
    bool solved = sp_band_qr_of(cx, sets, SP_COUNT(sets), width, NULL, &qr);
    /* Below 1e-22 all is rounding. */
    *t = (trial){smoothness, .squares = r->reduced.leftover + qr.leftover + 1e-22};
    double deviance = (r->count - r->unpenalised) * log(t->squares) -
                      ((double)columns - r->unpenalised) * 4 * log(smoothness);
    for (size_t i = 0; i < columns && solved; i++)
        deviance += 2 * log(fabs(*sp_symmetric_at(&qr.factor, i, i)));
    t->likelihood = isfinite(deviance) ? -0.5 * (double)width * deviance : -INFINITY;
    t->effective_dof = solved ? sp_band_qr_trace(cx->pool, &qr, &r->normal) : 0;
    sp_scratch_end(cx, outer);
    return solved;
}

/* Tries falling smoothnesses from `range.high`, down to `range.low` or until the spline is free. */
static bool scan(sp_context *cx, const reduction *r, sp_range range, double step, trial *trials,
                 size_t *count) {
    for (*count = 0; *count < MOST_TRIALS; range.high /= step) {
        trial *t = &trials[(*count)++];
        if (!try_smoothness(cx, r, range.high, t))
            return false;
        sp_report_progress(cx, log(SP_SMOOTHEST / range.high) / log(SP_SMOOTHEST / 1e-6));
        if (range.high <= range.low || !(t->effective_dof < 0.995 * r->most_dof))
            break;
    }
    return true;
}

static double best_likelihood(const trial *trials, size_t count) {
    double best = -INFINITY;
    for (size_t i = 0; i < count; i++)
        best = fmax(best, trials[i].likelihood);
    return best;
}

/*
 * The likelihood of few samples is flat towards a straight line and towards an interpolant, and its
 * maximum may fall on either. So this takes the posterior mean of log smoothness instead, under a
 * prior on the degrees of freedom that vanishes at both ends. It sets the mean squares too.
 */
static double posterior_mean(const reduction *r, const trial *trials, size_t count,
                             double *squares) {
    double best = best_likelihood(trials, count), total = 0, logarithms = 0;
    *squares = 0;
    for (size_t i = 0; i < count; i++) {
        const trial *t = &trials[i];
        double cell =
            trials[SP_MIN(i + 1, count - 1)].effective_dof - trials[i - (i > 0)].effective_dof;
        double prior = cell * t->effective_dof * fmax(r->count - t->effective_dof, 0);
        double weight = fmax(prior, 1e-12) * exp(t->likelihood - best);
        total += weight;
        logarithms += weight * log(t->smoothness);
        *squares += weight * t->squares;
    }
    *squares /= total;
    return exp(logarithms / total);
}

static bool choose(sp_context *cx, const reduction *r, double *smoothness) {
    trial *trials = SP_NEW(cx->pool, trial, MOST_TRIALS);
    double smoothest = fmin(SP_SMOOTHEST, STIFFEST / (double)r->rows.columns), squares;
    size_t count;
    if (!scan(cx, r, (sp_range){1e-12, smoothest}, COARSE_STEP, trials, &count))
        return false;
    double best = best_likelihood(trials, count), of_a_line = trials[0].squares;
    sp_range likely = {INFINITY, 0};
    for (size_t i = 0; i < count; i++)
        if (trials[i].likelihood >= best - NEGLIGIBLE)
            likely =
                (sp_range){trials[i].smoothness / COARSE_STEP,
                           fmax(likely.high, fmin(trials[i].smoothness * COARSE_STEP, smoothest))};
    if (!scan(cx, r, likely, pow(COARSE_STEP, 1.0 / FINE_STEPS), trials, &count))
        return false;
    double mean = posterior_mean(r, trials, count, &squares), explained = 1 - squares / of_a_line;
    *smoothness = fmin(mean * pow(UNDERSMOOTHING, explained * explained / 4), SP_SMOOTHEST);
    return true;
}

/* Each corner that the knots allow lets a spline turn without bending. */
static double unpenalised_dimension(const sp_spline_space *space) {
    const sp_curve *curve = &space->curve;
    double corners = 0;
    for (size_t i = curve->degree + 1; i + curve->degree <= curve->count && curve->degree > 1; i++)
        corners += curve->knots[i] == curve->knots[i + curve->degree - 1];
    return space->closed ? fmax(corners, 1) : 2 + corners;
}

/* Duplicate rows are skipped: each would confirm the other, and the noise would seem smaller. */
static size_t independent_count(const sp_samples *samples) {
    size_t count = 1, width = samples->width;
    for (size_t i = 1; i < sp_data_count(samples); i++) {
        bool differs = samples->u[i] != samples->u[i - 1];
        for (size_t at = i * width; at < (i + 1) * width; at++)
            differs |= samples->values[at] != samples->values[at - width];
        count += differs;
    }
    return count;
}

static double *values_about_one(sp_pool *pool, const sp_samples *samples) {
    size_t width = samples->width, count = samples->count * width;
    double *values = SP_NEW(pool, double, count), largest = 1e-300;
    for (size_t i = 0; i < count; i++) {
        values[i] = samples->values[i] / 2 - samples->values[i % width] / 2;
        largest = SP_MAX(largest, fabs(values[i]));
    }
    for (size_t i = 0; i < count; i++)
        values[i] /= largest;
    return values;
}

/* To tell apart parameter values that all but coincide would take so little smoothing that the
 * score would be rounding alone. */
static size_t separate_sites(const sp_samples *samples) {
    const double *u = samples->u, least = 1e-5 * (u[samples->count - 1] - u[0]);
    size_t count = 1;
    for (size_t i = 1, counted = 0; i < samples->count; i++)
        if (u[i] - u[counted] > least) {
            counted = i;
            count++;
        }
    return count;
}

bool sp_smoothness_by_reml(sp_context *cx, const sp_samples *samples, const sp_spline_space *space,
                           double *smoothness) {
    sp_design design = sp_space_design(cx->pool, space, samples->u, sp_data_count(samples));
    size_t sites = separate_sites(samples) - samples->closed;
    reduction r = {.bending = sp_space_bending(cx->pool, space),
                   .count = (double)independent_count(samples),
                   .most_dof = (double)SP_MIN(sites, space->columns),
                   .unpenalised = unpenalised_dimension(space)};
    sp_equations data = {&design, values_about_one(cx->pool, samples), samples->weights,
                         1 / sp_total_weight(samples)};
    if (!sp_band_qr_of(cx, &data, 1, samples->width, NULL, &r.reduced))
        return false;
    r.rows = sp_band_qr_rows(cx->pool, &r.reduced);
    r.normal = sp_symmetric_new(cx->pool, space->columns, r.reduced.factor.bandwidth);
    sp_design_add_normal(&r.rows, NULL, &r.normal);
    return choose(cx, &r, smoothness);
}
