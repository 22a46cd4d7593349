#include "server/fit/curve/approximation/approximation.h"

#include "server/fit/curve/approximation/dense_squares.h"
#include "server/numeric/solve/pinning.h"
#include "server/numeric/solve/rational.h"

#include <math.h>

/* Several rows at an end count as their mean, unless parameter correction may have put them there.
 */
static void pin_end(const sp_samples *samples, const sp_approximation *how, size_t end,
                    double *point) {
    size_t width = samples->width;
    double total = 0;
    for (size_t i = end; i < samples->count && samples->u[i] == samples->u[end]; end ? i-- : i++) {
        double weight = samples->weights ? samples->weights[i] : 1;
        total += weight;
        for (size_t c = 0; c < width; c++)
            point[c] += (samples->values[i * width + c] - point[c]) * (weight / total);
        if (how->correcting)
            break;
    }
}

static bool *pin_ends(sp_pool *pool, const sp_samples *samples, const sp_approximation *how,
                      size_t columns, double *points) {
    bool *held = SP_NEW(pool, bool, columns);
    held[0] = held[columns - 1] = true;
    pin_end(samples, how, 0, points);
    pin_end(samples, how, samples->count - 1, points + (columns - 1) * samples->width);
    return held;
}

/* A closed curve starts and ends at its first row. */
static bool solve_with_pinned_seam(sp_context *cx, const sp_samples *samples,
                                   const sp_spline_space *space, const sp_approximation *how,
                                   const sp_problem *problem, sp_solution *solution) {
    double *start = SP_NEW(cx->pool, double, samples->width);
    pin_end(samples, how, 0, start);
    sp_design seam = sp_space_design(cx->pool, space, samples->u, 1);
    return sp_solve_pinned(cx, problem, &seam, start, solution);
}

/* Solves in both directions and keeps the better. With pinned ends only one may be possible. */
static bool solve_monotone(sp_context *cx, const sp_spline_space *space, sp_problem *problem,
                           sp_solution *solution, unsigned *shapes) {
    static const unsigned directions[] = {SP_INCREASING, SP_DECREASING};
    unsigned others = *shapes & ~(unsigned)SP_MONOTONE;
    double least = INFINITY;
    for (size_t i = 0; i < SP_COUNT(directions); i++) {
        sp_solution trial = {sp_copy(cx->pool, solution->points, space->columns, sizeof(double)),
                             false};
        problem->bounds = sp_shape_bounds(cx->pool, space, others | directions[i]);
        if (!sp_solve(cx, problem, &trial)) {
            if (!sp_forgive_failed_fit(cx))
                return false;
            continue;
        }
        double misfit = sp_problem_misfit(cx->pool, problem, trial.points).by_coordinate;
        if (misfit < least) {
            least = misfit;
            *solution = trial;
            *shapes = others | directions[i];
        }
    }
    return isfinite(least) || sp_fail(cx, SP_FIT_FAILED, "no monotone spline fits the rows");
}

static sp_problem problem_of(sp_pool *pool, const sp_samples *samples, const sp_spline_space *space,
                             const sp_approximation *how, const bool *held) {
    return (sp_problem){.design = sp_space_design(pool, space, samples->u, sp_data_count(samples)),
                        .width = samples->width,
                        .values = samples->values,
                        .weights = samples->weights,
                        .norm = how->norm,
                        .centred = true,
                        .penalty = sp_space_bending(pool, space),
                        .smoothing = how->smoothing,
                        .held = held,
                        .bounds = sp_shape_bounds(pool, space, how->shapes),
                        .rough = how->rough};
}

/* Whether the curve is a graph that depends linearly on the values, all of them alike. */
static bool is_linear(const sp_samples *samples, const sp_approximation *how) {
    return samples->graph && how->norm == SP_L2 && !how->rational && !how->shapes && !how->pinned;
}

/* Sets `weights` if the fit is rational. In `result` it puts a direction in place of SP_MONOTONE,
 * and the degrees of freedom that a penalty leaves. */
static bool solve(sp_context *cx, const sp_samples *samples, const sp_spline_space *space,
                  const sp_approximation *how, sp_solution *solution, double **weights,
                  sp_approximant *result) {
    bool at_seam = how->pinned && samples->closed;
    const bool *held = how->pinned && !at_seam
                           ? pin_ends(cx->pool, samples, how, space->columns, solution->points)
                           : NULL;
    bool plain = how->norm == SP_L2 && !how->rational && !how->shapes && how->smoothing == 0;
    if (plain && !at_seam &&
        sp_dense_least_squares(cx->pool, samples, space, held, solution->points))
        return true;
    sp_problem problem = problem_of(cx->pool, samples, space, how, held);
    if (how->rational)
        return sp_solve_rational(cx, &problem, how->options, solution, weights);
    if (at_seam)
        return solve_with_pinned_seam(cx, samples, space, how, &problem, solution);
    if (how->shapes & SP_MONOTONE)
        return solve_monotone(cx, space, &problem, solution, &result->shapes);
    if (is_linear(samples, how) && how->smoothing > 0)
        problem.effective_dof = &result->effective_dof;
    return sp_solve(cx, &problem, solution);
}

static bool approximate(sp_context *cx, const sp_samples *samples, const sp_spline_space *space,
                        const sp_approximation *how, sp_pool *keep, sp_approximant *result) {
    sp_solution solution = {.points = SP_NEW(cx->pool, double, space->columns * samples->width)};
    double *weights = NULL;
    if (!solve(cx, samples, space, how, &solution, &weights, result)) {
        if (how->pinned && how->shapes && sp_forgive_failed_fit(cx))
            sp_set_error(cx, SP_FIT_FAILED,
                         "no curve of this --shape passes through the first and the last row; "
                         "leave out --pin-ends");
        return false;
    }
    if (how->shapes & SP_POSITIVE && !how->pinned)
        sp_lift_above_zero(cx->pool, space, solution.points);
    result->curve = sp_space_curve(keep, space, solution.points, weights);
    result->bridged = solution.bridged;
    if (is_linear(samples, how) && how->smoothing == 0 && !solution.bridged)
        result->effective_dof = (double)space->columns;
    return sp_may_continue(cx);
}

bool sp_approximate(sp_context *cx, const sp_samples *samples, const sp_spline_space *space,
                    const sp_approximation *how, sp_approximant *result) {
    *result = (sp_approximant){.u = samples->u, .shapes = how->shapes};
    sp_pool *outer = sp_scratch_begin(cx);
    bool solved = approximate(cx, samples, space, how, outer, result);
    sp_scratch_end(cx, outer);
    return solved;
}

sp_approximant sp_approximant_copy(sp_pool *pool, const sp_samples *samples,
                                   const sp_approximant *approximant) {
    sp_approximant copy = *approximant;
    copy.curve = sp_curve_copy(pool, &approximant->curve);
    if (copy.u != samples->u)
        copy.u = sp_copy(pool, copy.u, samples->count, sizeof(double));
    return copy;
}

double *sp_approximant_errors(sp_pool *pool, const sp_samples *samples,
                              const sp_approximant *approximant) {
    const sp_curve *curve = &approximant->curve;
    size_t width = samples->width, span = curve->degree, count = sp_data_count(samples);
    double *errors = sp_resize(pool, NULL, count, sizeof(double)),
           *point = SP_NEW(pool, double, width);
    for (size_t i = 0; i < count; i++) {
        span = sp_next_span(curve->knots, curve->degree, curve->count, approximant->u[i], span);
        sp_curve_point_on(curve, span, approximant->u[i], point);
        const double *value = samples->values + i * width;
        double error = fabs(point[0] - value[0]);
        for (size_t c = 1; c < width; c++) /* a row of a grid counts by its worst coordinate */
            error = width > 3 ? fmax(error, fabs(point[c] - value[c]))
                              : hypot(error, point[c] - value[c]);
        errors[i] = error;
    }
    return errors;
}

double sp_largest_error(const sp_samples *samples, const double *errors) {
    double largest = 0;
    for (size_t i = 0; i < sp_data_count(samples); i++)
        if (!(errors[i] <= largest))
            largest = isnan(errors[i]) ? INFINITY : errors[i];
    return largest;
}

double sp_mean_error(const sp_samples *samples, const double *errors, int power) {
    size_t count = sp_data_count(samples);
    double largest = 1e-300, sum = 0, total = 0;
    for (size_t i = 0; i < count; i++)
        largest = SP_MAX(largest, errors[i]);
    for (size_t i = 0; i < count; i++) {
        double term = errors[i] / largest, weight = samples->weights ? samples->weights[i] : 1;
        for (int reached = 1; reached < power; reached *= 2)
            term *= term;
        sum += weight * term;
        total += weight;
    }
    return largest * pow(sum / total, 1.0 / power);
}

int sp_norm_power(sp_norm norm) {
    return norm == SP_L1 ? 1 : norm == SP_L2 ? 2 : 8;
}

double sp_approximation_work(const sp_samples *samples, const sp_spline_space *space,
                             const sp_approximation *how) {
    double rows =
        (double)(samples->count + 4 * space->columns + 20) * (double)(1 + samples->width) / 2;
    double weighing = !how->rational ? 1 : sp_weights_by_chance(how->options) ? 1000 : 40;
    return rows * (how->norm != SP_L2 || how->shapes ? 6 : 1) * weighing;
}
