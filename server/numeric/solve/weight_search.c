#include "server/numeric/solve/weight_search.h"

#include <math.h>
#include <string.h>

sp_design sp_rational_design(sp_pool *pool, const sp_design *basis, const double *weights) {
    sp_design design = *basis;
    design.entries = sp_alloc(pool, basis->rows, basis->per_row * sizeof(double));
    for (size_t i = 0; i < basis->rows; i++) {
        size_t first = i * basis->per_row, end = first + basis->per_row;
        double sum = 0;
        for (size_t at = first; at < end; at++)
            sum += design.entries[at] = basis->entries[at] * weights[basis->places[at]];
        for (size_t at = first; at < end; at++)
            design.entries[at] /= sum;
    }
    return design;
}

sp_weighting sp_weighting_new(sp_pool *pool, const sp_problem *problem, const double *points) {
    size_t columns = problem->design.columns;
    sp_weighting weighting = {SP_NEW(pool, double, columns),
                              sp_copy(pool, points, columns * problem->width, sizeof(double)),
                              {INFINITY, INFINITY}};
    for (size_t j = 0; j < columns; j++)
        weighting.weights[j] = 1;
    return weighting;
}

bool sp_try_weights(sp_context *cx, const sp_problem *problem, const double *weights,
                    sp_weighting *best) {
    sp_pool *outer = sp_scratch_begin(cx);
    size_t columns = problem->design.columns, numbers = columns * problem->width;
    sp_problem rational = *problem;
    rational.design = sp_rational_design(cx->pool, &problem->design, weights);
    sp_solution solution = {.points = sp_copy(cx->pool, best->points, numbers, sizeof(double))};
    bool solved = sp_solve(cx, &rational, &solution);
    sp_misfit misfit =
        solved ? sp_problem_misfit(cx->pool, &rational, solution.points) : best->misfit;
    if (misfit.by_coordinate < best->misfit.by_coordinate) {
        memmove(best->weights, weights, columns * sizeof *weights);
        memcpy(best->points, solution.points, numbers * sizeof(double));
        best->misfit = misfit;
    }
    sp_scratch_end(cx, outer);
    return solved || sp_forgive_failed_fit(cx);
}

/* The problem near a weighting, as one in a single coordinate. Each column of the original becomes
 * the steps of its point's coordinates, and then that of its weight's logarithm. */
static sp_problem linearised(sp_pool *pool, const sp_problem *p, const sp_weighting *at) {
    size_t width = p->width, rows = p->design.rows, per_row = p->design.per_row, group = width + 1;
    sp_design basis = sp_rational_design(pool, &p->design, at->weights);
    sp_design design = sp_design_new(pool, rows * width, basis.columns * group, 2 * per_row);
    double *values = SP_NEW(pool, double, rows *width);
    double *weights = SP_NEW(pool, double, rows *width);
    sp_design_multiply(&basis, at->points, width, values);
    for (size_t row = 0, to = 0; row < rows * width; row++) {
        size_t i = row / width, c = row % width;
        for (size_t from = i * per_row; from < (i + 1) * per_row; from++, to += 2) {
            size_t column = basis.places[from];
            design.places[to] = (uint32_t)(column * group + c);
            design.places[to + 1] = (uint32_t)(column * group + width);
            design.entries[to] = basis.entries[from];
            design.entries[to + 1] =
                basis.entries[from] * (at->points[column * width + c] - values[row]);
        }
        values[row] = p->values[row] - values[row];
        weights[row] = p->weights ? p->weights[i] : 1;
    }
    bool *held = SP_NEW(pool, bool, design.columns);
    sp_design steps = sp_design_identity(pool, design.columns);
    for (size_t j = 0; j < design.columns; j++) {
        bool is_weight = j % group == width;
        held[j] = !is_weight && p->held && p->held[j / group];
        steps.entries[j] = is_weight ? 1 : 0.01;
    }
    return (sp_problem){.design = design,
                        .width = 1,
                        .values = values,
                        .weights = p->weights ? weights : NULL,
                        .norm = p->norm,
                        .penalty = steps,
                        .held = held,
                        .rough = true};
}

/* The weights after a step, within their range and with 1 in the middle of it. */
static double *moved_weights(sp_pool *pool, const sp_problem *p, const double *weights,
                             const double *step) {
    size_t columns = p->design.columns;
    double *moved = SP_NEW(pool, double, columns), low = INFINITY, high = -INFINITY;
    for (size_t j = 0; j < columns; j++) {
        moved[j] = log(weights[j]) + step[j * (p->width + 1) + p->width];
        low = fmin(low, moved[j]);
        high = fmax(high, moved[j]);
    }
    double half = log(SP_WEIGHT_RANGE) / 2;
    for (size_t j = 0; j < columns; j++)
        moved[j] = exp(fmax(-half, fmin(moved[j] - (low + high) / 2, half)));
    return moved;
}

/* `damping` is the share of the present error that a step of 1 in every log weight must gain. */
static bool try_step(sp_context *cx, const sp_problem *p, double damping, sp_weighting *best) {
    sp_pool *outer = sp_scratch_begin(cx);
    sp_problem linear = linearised(cx->pool, p, best);
    double error = best->misfit.by_coordinate;
    linear.smoothing =
        damping * (p->norm == SP_L2 ? error * error : error) / (double)p->design.columns;
    sp_solution step = {.points = SP_NEW(cx->pool, double, linear.design.columns)};
    bool going =
        sp_solve(cx, &linear, &step)
            ? sp_try_weights(cx, p, moved_weights(cx->pool, p, best->weights, step.points), best)
            : sp_forgive_failed_fit(cx);
    sp_scratch_end(cx, outer);
    return going;
}

/* As many steps as take a few seconds, within reason. */
static int affordable_steps(const sp_problem *p) {
    double band = (double)((sp_design_bandwidth(&p->design) + 1) * (p->width + 1));
    double per_row = 2 * (double)p->design.per_row;
    double work = (double)(p->design.rows * p->width) * per_row * per_row +
                  (double)(p->design.columns * (p->width + 1)) * band * band;
    return (int)fmax(3, fmin(60, (p->norm == SP_L2 ? 1e9 : 1e8) / work));
}

bool sp_descend_weights(sp_context *cx, const sp_problem *problem, sp_weighting *best) {
    double damping = 0.1;
    for (int left = affordable_steps(problem); left > 0 && damping < 1e4; left--) {
        double before = best->misfit.by_coordinate;
        if (before < 1e-14)
            break;
        if (!try_step(cx, problem, damping, best))
            return false;
        double gain = 1 - best->misfit.by_coordinate / before;
        if (gain > 0 && gain < 1e-4)
            break;
        damping = gain > 0 ? fmax(damping / 3, 1e-3) : damping * 8;
    }
    return true;
}
