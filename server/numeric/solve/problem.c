#include "server/numeric/solve/problem.h"

#include "server/numeric/solve/coordinate.h"
#include "server/numeric/solve/least_squares.h"
#include "server/numeric/solve/median.h"

#include <math.h>

/* The solvers see a coordinate v as v / unit - origin. */
typedef struct {
    double unit, origin;
} frame;

/* A power of two, so that dividing by it is exact. */
static double unit_for(const double *numbers, size_t count, size_t stride) {
    double largest = 0;
    for (size_t i = 0; i < count; i++)
        largest = SP_MAX(largest, fabs(numbers[i * stride]));
    return isnormal(largest) ? ldexp(1, ilogb(largest)) : 1;
}

static frame frame_of(const sp_problem *p, size_t coordinate) {
    double sample[31];
    size_t rows = p->design.rows, count = SP_MIN(rows, SP_COUNT(sample));
    frame f = {.unit = unit_for(p->values + coordinate, rows, p->width)};
    for (size_t i = 0; i < count; i++)
        sample[i] = p->values[i * rows / count * p->width + coordinate];
    f.origin = p->centred ? sp_select(sample, count, count / 2) / f.unit : 0;
    return f;
}

static const double *framed_bounds(sp_pool *pool, const sp_problem *p, const double *side,
                                   size_t coordinate, frame f) {
    const sp_design *rows = &p->bounds.rows;
    double *framed = SP_NEW(pool, double, rows->rows);
    for (size_t i = 0; side && i < rows->rows; i++) {
        double sum = 0, sizes = 0;
        for (size_t at = i * rows->per_row; at < (i + 1) * rows->per_row; at++) {
            sum += rows->entries[at];
            sizes += fabs(rows->entries[at]);
        }
        /* A row of differences sums to 0, whatever rounding says. */
        framed[i] = side[i * p->width + coordinate] / f.unit -
                    (fabs(sum) > 1e-14 * sizes ? sum * f.origin : 0);
    }
    return side ? framed : NULL;
}

/* Solves `width` coordinates from `first` on: one, unless it is plain least squares. */
static bool solve_framed(sp_context *cx, const sp_problem *p, size_t first, size_t width,
                         sp_solution *solution) {
    size_t rows = p->design.rows, columns = p->design.columns;
    frame *frames = SP_NEW(cx->pool, frame, width);
    double *values = sp_resize(cx->pool, NULL, rows * width, sizeof(double));
    sp_solution framed = {.points = SP_NEW(cx->pool, double, columns *width)};
    for (size_t c = 0; c < width; c++) {
        frame f = frames[c] = frame_of(p, first + c);
        for (size_t i = 0; i < rows; i++)
            values[i * width + c] = p->values[i * p->width + first + c] / f.unit - f.origin;
        for (size_t j = 0; p->held && j < columns; j++)
            if (p->held[j])
                framed.points[j * width + c] =
                    solution->points[j * p->width + first + c] / f.unit - f.origin;
    }
    sp_problem part = *p;
    part.width = width;
    part.values = values;
    part.smoothing *= p->norm == SP_L2 ? 1 : frames[0].unit;
    part.bounds.low = framed_bounds(cx->pool, p, p->bounds.low, first, frames[0]);
    part.bounds.high = framed_bounds(cx->pool, p, p->bounds.high, first, frames[0]);
    bool linear = p->norm == SP_L2 && !p->bounds.rows.rows;
    if (!(linear ? sp_solve_least_squares : sp_solve_coordinate)(cx, &part, &framed))
        return false;
    for (size_t j = 0; j < columns; j++)
        for (size_t c = 0; c < width && !(p->held && p->held[j]); c++)
            solution->points[j * p->width + first + c] =
                (framed.points[j * width + c] + frames[c].origin) * frames[c].unit;
    solution->bridged |= framed.bridged;
    return true;
}

static bool solve(sp_context *cx, sp_problem p, sp_solution *solution) {
    size_t rows = p.design.rows, step = p.norm == SP_L2 && !p.bounds.rows.rows ? p.width : 1;
    if (p.weights) {
        double unit = unit_for(p.weights, rows, 1), *weights = SP_NEW(cx->pool, double, rows);
        for (size_t i = 0; i < rows; i++)
            weights[i] = p.weights[i] / unit;
        p.weights = weights;
        p.smoothing /= unit;
    }
    solution->bridged = false;
    for (size_t first = 0; first < p.width; first += step) {
        sp_pool *outer = sp_scratch_begin(cx);
        bool solved = solve_framed(cx, &p, first, step, solution);
        sp_scratch_end(cx, outer);
        if (!solved)
            return false;
    }
    return sp_all_finite(solution->points, p.design.columns * p.width) ||
           sp_fail(cx, SP_FIT_FAILED, "the fit's numbers overflow; scale the data down");
}

bool sp_solve(sp_context *cx, const sp_problem *problem, sp_solution *solution) {
    if (problem->design.rows == 0 ||
        !sp_all_finite(problem->values, problem->design.rows * problem->width))
        return sp_fail(cx, SP_FIT_FAILED, "there are no finite values to fit; scale the data down");
    sp_pool *outer = sp_scratch_begin(cx);
    bool solved = solve(cx, *problem, solution);
    sp_scratch_end(cx, outer);
    return solved;
}

bool sp_forgive_failed_fit(sp_context *cx) {
    if (cx->error.code != SP_FIT_FAILED)
        return false;
    sp_clear_error(cx);
    return true;
}

static double with_term(sp_norm norm, double error, double weight, double size) {
    if (norm == SP_LINF)
        return SP_MAX(error, weight * size);
    return error + weight * size * (norm == SP_L2 ? size : 1);
}

sp_misfit sp_problem_misfit(sp_pool *pool, const sp_problem *problem, const double *points) {
    size_t width = problem->width, count = problem->design.rows * width;
    sp_pool *scratch = sp_pool_child(pool);
    double *residuals = sp_resize(scratch, NULL, count, sizeof(double));
    sp_design_multiply(&problem->design, points, width, residuals);
    for (size_t i = 0; i < count; i++)
        residuals[i] -= problem->values[i];
    double unit = unit_for(residuals, count, 1), coordinates = 0, distances = 0;
    for (size_t i = 0; i < problem->design.rows; i++) {
        double weight = problem->weights ? problem->weights[i] : 1, squares = 0;
        for (size_t c = 0; c < width; c++) {
            double size = fabs(residuals[i * width + c]) / unit;
            coordinates = with_term(problem->norm, coordinates, weight, size);
            squares += size * size;
        }
        distances = with_term(problem->norm, distances, weight, sqrt(squares));
    }
    sp_pool_free(scratch);
    if (problem->norm == SP_L2)
        coordinates = distances = sqrt(coordinates);
    return (sp_misfit){unit * coordinates, unit * distances};
}
