#include "server/numeric/solve/coordinate.h"

#include "server/numeric/solve/least_squares.h"
#include "server/numeric/solve/median.h"
#include "server/numeric/solve/sifting.h"
#include "server/numeric/solve/simplex.h"

#include <math.h>

static double largest_size(const double *numbers, size_t count) {
    double largest = 0;
    for (size_t i = 0; i < count; i++)
        largest = SP_MAX(largest, fabs(numbers[i]));
    return largest;
}

static double mean_size(const double *numbers, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += fabs(numbers[i]);
    return sum / (double)count;
}

/* Each finite side of a bound becomes a constraint of its own, whose largest entry is 1. */
static double *set_constraints(sp_pool *pool, const sp_bounds *bounds, const double *x,
                               sp_qp *program) {
    const sp_design *rows = &bounds->rows;
    size_t *chosen = SP_NEW(pool, size_t, 2 * rows->rows), count = 0;
    double *factors = SP_NEW(pool, double, 2 * rows->rows), *at = SP_NEW(pool, double, rows->rows);
    double *lower_bounds = SP_NEW(pool, double, 2 * rows->rows);
    sp_design_multiply(rows, x, 1, at);
    for (size_t i = 0; i < rows->rows; i++) {
        double size = largest_size(rows->entries + i * rows->per_row, rows->per_row);
        for (int sign = 1; sign >= -1; sign -= 2) {
            const double *side = sign > 0 ? bounds->low : bounds->high;
            if (!side || isinf(side[i]))
                continue;
            chosen[count] = i;
            factors[count] = sign / (size > 0 ? size : 1);
            lower_bounds[count] = factors[count] * (side[i] - at[i]);
            count++;
        }
    }
    sp_design selected = sp_design_select(pool, rows, chosen, count);
    program->constraints = sp_design_scaled(pool, &selected, factors);
    program->lower_bounds = lower_bounds;
    return lower_bounds;
}

/* Adds weight * |residuals - design * step|^2 / 2, with the rows' own weights, to the program. */
static void add_squares(sp_pool *pool, const sp_design *design, const double *residuals,
                        const double *weights, double weight, sp_qp *program, double *linear_term) {
    double *factors = SP_NEW(pool, double, design->rows);
    for (size_t i = 0; i < design->rows; i++)
        factors[i] = weight * (weights ? weights[i] : 1);
    sp_design_add_normal(design, factors, &program->hessian);
    for (size_t i = 0; i < design->rows; i++)
        factors[i] *= residuals[i];
    sp_design_add_transposed(design, factors, 1, linear_term);
    program->quadratic = true;
}

/* The unit of the step from x: the size of what is to be mended. 0 if nothing is. In L2, x is the
 * optimum without bounds unless it was `tamed`. */
static double unit_of(const sp_problem *p, const sp_qp *program, const double *lower_bounds,
                      bool tamed) {
    size_t rows = p->design.rows;
    double violation = 0, values = mean_size(p->values, rows);
    for (size_t i = 0; i < program->constraints.rows; i++)
        violation = fmax(violation, lower_bounds[i]);
    double error = p->norm == SP_LINF ? largest_size(program->residuals, rows)
                                      : mean_size(program->residuals, rows);
    if (violation <= 1e-15 * values && ((p->norm == SP_L2 && !tamed) || error <= 1e-15 * values))
        return 0;
    return fmax(fmax(error, violation), p->smoothing > 0 ? 1e-4 * values : 0);
}

static size_t bandwidth_of(const sp_problem *p, double smoothing) {
    size_t design = sp_design_bandwidth(&p->design), bounds = sp_design_bandwidth(&p->bounds.rows);
    size_t penalty = smoothing > 0 ? sp_design_bandwidth(&p->penalty) : 0;
    return SP_MAX(design, SP_MAX(bounds, penalty));
}

/* Returns the unit of the program's step. */
static double pose(sp_pool *pool, const sp_problem *p, double smoothing, bool tamed,
                   const double *x, sp_qp *program) {
    size_t rows = p->design.rows, columns = p->design.columns;
    double *linear_term = SP_NEW(pool, double, columns);
    *program = (sp_qp){.norm = p->norm,
                       .design = p->design,
                       .residuals = p->values,
                       .hessian = sp_symmetric_new(pool, columns, bandwidth_of(p, smoothing)),
                       .linear_term = linear_term,
                       .held = p->held,
                       .precision = p->rough && !p->bounds.rows.rows ? 1e-6 : 1e-11};
    double *residuals = sp_qp_residuals(pool, program, x);
    program->residuals = residuals;
    if (p->weights && p->norm != SP_L2) {
        program->design = sp_design_scaled(pool, &p->design, p->weights);
        for (size_t i = 0; i < rows; i++)
            residuals[i] *= p->weights[i];
    }
    double *lower_bounds = set_constraints(pool, &p->bounds, x, program);
    double unit = unit_of(p, program, lower_bounds, tamed);
    if (unit == 0)
        return 0;
    for (size_t i = 0; i < rows; i++)
        residuals[i] /= unit;
    for (size_t i = 0; i < program->constraints.rows; i++)
        lower_bounds[i] /= unit;
    if (smoothing > 0) {
        double *bends = SP_NEW(pool, double, p->penalty.rows);
        sp_design_multiply(&p->penalty, x, 1, bends);
        for (size_t i = 0; i < p->penalty.rows; i++)
            bends[i] /= -unit;
        add_squares(pool, &p->penalty, bends, NULL, smoothing * (p->norm == SP_L2 ? 1 : 2 * unit),
                    program, linear_term);
    }
    if (p->norm == SP_L2) {
        add_squares(pool, &p->design, residuals, p->weights, 1, program, linear_term);
        program->design.rows = 0;
        program->precision *= 1e-4; /* x is only as near as the root of the gap */
    }
    return unit;
}

static bool improve(sp_context *cx, const sp_problem *p, double smoothing, bool tamed, double *x) {
    sp_qp program;
    double unit = pose(cx->pool, p, smoothing, tamed, x, &program), gap;
    if (unit == 0)
        return true;
    double *step = SP_NEW(cx->pool, double, p->design.columns);
    if (!sp_solve_by_sifting(cx, &program, step, &gap))
        return false;
    if (!program.quadratic && !(p->rough && gap < 1e-4) &&
        !sp_finish_by_simplex(cx, &program, step, &gap))
        return false;
    if (!(gap < 1e-4) || sp_qp_violation(cx->pool, &program, step) > 1e-6)
        return sp_fail(
            cx, SP_FIT_FAILED, "%s",
            program.constraints.rows
                ? "no spline was found that meets the conditions on its shape; use fewer segments "
                  "or conditions"
                : "the fit does not converge in this norm; use fewer segments or --norm l2");
    for (size_t j = 0; j < p->design.columns; j++)
        x[j] += unit * step[j];
    return true;
}

static bool solve_squares_afresh(sp_context *cx, const sp_problem *p, sp_solution *solution) {
    for (size_t j = 0; j < p->design.columns; j++)
        if (!p->held || !p->held[j])
            solution->points[j] = 0;
    return sp_solve_least_squares(cx, p, solution);
}

/* Of the splines with the same values at the rows, the one that bends least. */
static bool bridge(sp_context *cx, const sp_problem *p, sp_solution *solution) {
    double *fitted = SP_NEW(cx->pool, double, p->design.rows);
    sp_design_multiply(&p->design, solution->points, 1, fitted);
    sp_problem same = *p;
    same.values = fitted;
    same.weights = NULL;
    return solve_squares_afresh(cx, &same, solution);
}

static bool solve_from_squares(sp_context *cx, const sp_problem *p, sp_solution *solution) {
    sp_problem first = *p;
    if (p->norm != SP_L2) /* the smoothing that does about the same to squares */
        first.smoothing *= 0.2 * mean_size(p->values, p->design.rows) *
                           (p->norm == SP_LINF ? (double)p->design.rows : 1);
    if (!solve_squares_afresh(cx, &first, solution))
        return false;
    if (!p->bounds.rows.rows)
        return improve(cx, p, p->smoothing, false, solution->points) &&
               (!solution->bridged || bridge(cx, p, solution));
    /* A first fit that swings wildly is too far from its bounds to start from. */
    double unit = sp_unit_smoothing(&p->penalty);
    bool tamed = unit > 0 && largest_size(solution->points, p->design.columns) >
                                 10 * largest_size(p->values, p->design.rows);
    first.smoothing += 0.01 * unit;
    return (!tamed || solve_squares_afresh(cx, &first, solution)) &&
           improve(cx, p, solution->bridged ? 1e-8 * unit : p->smoothing, tamed, solution->points);
}

/* A size that most of the values keep within. */
static double usual_size(sp_pool *pool, const double *values, size_t count) {
    size_t stride = count / 1000 + 1, taken = 0;
    double *sizes = SP_NEW(pool, double, count / stride + 1);
    for (size_t i = 0; i < count; i += stride)
        if (values[i] != 0)
            sizes[taken++] = fabs(values[i]);
    return taken ? sp_median(sizes, taken) : INFINITY;
}

/* To L1 it is all the same how far out an outlier lies, so one of 1e30 is moved in, where it does
 * not drown the other rows' digits. That is undone if the fit comes near it. */
static bool solve_with_outliers_near(sp_context *cx, const sp_problem *p, sp_solution *solution) {
    size_t rows = p->design.rows;
    double limit = 1e3 * usual_size(cx->pool, p->values, rows);
    double largest = largest_size(p->values, rows);
    for (int round = 0; round < 3 && limit < largest; round++, limit *= 1e4) {
        sp_pool *outer = sp_scratch_begin(cx);
        double *near = SP_NEW(cx->pool, double, rows), *fitted = SP_NEW(cx->pool, double, rows);
        for (size_t i = 0; i < rows; i++)
            near[i] = fmax(-limit, fmin(p->values[i], limit));
        sp_problem tamed = *p;
        tamed.values = near;
        bool solved = solve_from_squares(cx, &tamed, solution), apart = true;
        sp_design_multiply(&p->design, solution->points, 1, fitted);
        for (size_t i = 0; i < rows; i++)
            apart &= near[i] == p->values[i] || fitted[i] / near[i] < 0.99;
        sp_scratch_end(cx, outer);
        if (!solved || apart)
            return solved;
    }
    return solve_from_squares(cx, p, solution);
}

bool sp_solve_coordinate(sp_context *cx, const sp_problem *problem, sp_solution *solution) {
    return problem->norm == SP_L1 ? solve_with_outliers_near(cx, problem, solution)
                                  : solve_from_squares(cx, problem, solution);
}
