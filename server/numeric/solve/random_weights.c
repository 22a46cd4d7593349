#include "server/numeric/solve/random_weights.h"

#include <math.h>
#include <string.h>

/* As many fits as take about a second. */
static double affordable_trials(const sp_problem *p) {
    double band = (double)sp_design_bandwidth(&p->design) + 1, per_row = (double)p->design.per_row;
    double work = (double)p->design.rows * per_row * (per_row + 6 * (double)p->width) +
                  (double)p->design.columns * band * band + 2e4;
    return (p->norm == SP_L2 ? 6e8 : 2e7) / work;
}

/* A common factor changes no curve, so 1 can be put in the middle of the weights' range. */
static void centre(double *weights, size_t count) {
    double low = INFINITY, high = 0;
    for (size_t j = 0; j < count; j++) {
        low = fmin(low, weights[j]);
        high = fmax(high, weights[j]);
    }
    for (size_t j = 0; j < count; j++)
        weights[j] /= sqrt(low * high);
}

static double nudged(sp_random *random, double weight, double step) {
    double most = sqrt(SP_WEIGHT_RANGE);
    return fmax(1 / most, fmin(weight * exp(step * (2 * sp_random_next(random) - 1)), most));
}

/* Chooses each weight with the chance 1 - goodness. The goodness e / (Q + e) of Sarfraz 2008 has a
 * fixed e, which ties it to the data's units; here e is the mean of the squared errors Q under a
 * weight. */
static void select_weights(sp_pool *pool, const sp_problem *p, const sp_weighting *at,
                           sp_random *random, bool *chosen) {
    sp_pool *scratch = sp_pool_child(pool);
    size_t rows = p->design.rows, columns = p->design.columns;
    sp_design basis = sp_rational_design(scratch, &p->design, at->weights);
    double *fitted = SP_NEW(scratch, double, rows * p->width), mean = 0;
    double *squares = SP_NEW(scratch, double, rows), *shares = SP_NEW(scratch, double, columns);
    sp_design_multiply(&basis, at->points, p->width, fitted);
    for (size_t i = 0; i < rows * p->width; i++)
        squares[i / p->width] += (fitted[i] - p->values[i]) * (fitted[i] - p->values[i]) *
                                 (p->weights ? p->weights[i / p->width] : 1);
    sp_design_add_transposed(&basis, squares, 1, shares);
    for (size_t j = 0; j < columns; j++)
        mean += shares[j] / (double)columns;
    for (size_t j = 0; j < columns; j++)
        chosen[j] = sp_random_next(random) * (shares[j] + mean) < shares[j];
    chosen[sp_random_below(random, columns)] = true;
    sp_pool_free(scratch);
}

bool sp_evolve_weights(sp_context *cx, const sp_problem *problem, sp_options options,
                       sp_weighting *best) {
    enum {
        TRIALS = 10
    };
    const double longest_step = 0.1;
    size_t columns = problem->design.columns;
    size_t generations = sp_search_iterations(options, affordable_trials(problem) / TRIALS);
    sp_random random = sp_random_of(options);
    bool *chosen = SP_NEW(cx->pool, bool, columns);
    double *trial = SP_NEW(cx->pool, double, columns), step = longest_step;
    for (size_t generation = 0; generation < generations; generation++) {
        double before = best->misfit.by_coordinate;
        centre(best->weights, columns);
        select_weights(cx->pool, problem, best, &random, chosen);
        for (int k = 0; k < TRIALS; k++) {
            for (size_t j = 0; j < columns; j++)
                trial[j] = chosen[j] ? nudged(&random, best->weights[j], step) : best->weights[j];
            if (!sp_may_continue(cx) || !sp_try_weights(cx, problem, trial, best))
                return false;
        }
        step = best->misfit.by_coordinate < before ? fmin(1.5 * step, longest_step)
                                                   : fmax(0.8 * step, 1e-6);
    }
    return true;
}

static void copy_weighting(const sp_problem *p, const sp_weighting *from, sp_weighting *to) {
    memcpy(to->weights, from->weights, p->design.columns * sizeof(double));
    memcpy(to->points, from->points, p->design.columns * p->width * sizeof(double));
    to->misfit = from->misfit;
}

/* The cost is the logarithm of the error, so that temperatures have no units. One weight holds
 * sway over about one column's share of it. */
bool sp_anneal_weights(sp_context *cx, const sp_problem *problem, sp_options options,
                       sp_weighting *best) {
    size_t columns = problem->design.columns;
    double affordable = affordable_trials(problem);
    size_t sweep = (size_t)fmax(10, fmin((double)columns, affordable));
    size_t moves = sweep * sp_search_iterations(options, affordable / (double)sweep);
    sp_random random = sp_random_of(options);
    sp_weighting current = sp_weighting_new(cx->pool, problem, best->points);
    double *trial = SP_NEW(cx->pool, double, columns);
    centre(best->weights, columns);
    copy_weighting(problem, best, &current);
    for (size_t move = 0; move < moves; move++) {
        double cooled = (double)move / (double)moves, error = current.misfit.by_coordinate;
        double temperature = 0.3 * pow(1e-3, cooled) / (double)columns;
        size_t j = sp_random_below(&random, columns);
        memcpy(trial, current.weights, columns * sizeof *trial);
        trial[j] = nudged(&random, trial[j], 0.5 * pow(0.05, cooled));
        /* Metropolis's rule, as a bar that the trial must pass under. */
        double bar = error * pow(1 - sp_random_next(&random), -temperature);
        current.misfit.by_coordinate = bar;
        if (!sp_may_continue(cx) || !sp_try_weights(cx, problem, trial, &current))
            return false;
        if (current.misfit.by_coordinate == bar)
            current.misfit.by_coordinate = error;
        else if (current.misfit.by_coordinate < best->misfit.by_coordinate)
            copy_weighting(problem, &current, best);
    }
    return true;
}
