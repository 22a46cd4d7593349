#include "server/numeric/solve/simplex.h"

#include "server/numeric/solve/glpk.h"

#include <math.h>
#include <string.h>

/* Errors that differ by less than this share are the same. */
static const double TIE = 1e-9;

/* The dual has an equation for each column, and in Linf one more, which sums the rows' shares. */
static sp_lp_variable variable_of(sp_pool *pool, const sp_design *design, size_t row, double sign,
                                  bool shares) {
    uint32_t *equations = SP_NEW(pool, uint32_t, design->per_row + 1);
    double *coefficients = SP_NEW(pool, double, design->per_row + 1);
    size_t count = 0;
    for (size_t at = row * design->per_row; at < (row + 1) * design->per_row; at++) {
        size_t k = 0;
        while (k < count && equations[k] != design->places[at])
            k++;
        count += k == count;
        equations[k] = design->places[at];
        coefficients[k] += sign * design->entries[at];
    }
    if (shares) {
        equations[count] = (uint32_t)design->columns;
        coefficients[count++] = 1;
    }
    return (sp_lp_variable){
        .high = INFINITY, .count = count, .equations = equations, .coefficients = coefficients};
}

static double error_of(const sp_qp *p, const double *residuals) {
    double error = 0;
    for (size_t i = 0; i < p->design.rows; i++)
        error = p->norm == SP_L1 ? error + fabs(residuals[i]) : SP_MAX(error, fabs(residuals[i]));
    return error;
}

/* A round of the search: the rows and constraints that are within `margin` of deciding at x. */
typedef struct {
    const sp_qp *program;
    const double *x, *residuals, *slacks;
    double error, margin;
    size_t *rows, count;
} working_set;

static void choose_rows(sp_pool *pool, working_set *set) {
    const sp_qp *p = set->program;
    set->rows = NULL;
    set->count = 0;
    for (size_t i = 0; i < p->design.rows; i++) {
        double size = fabs(set->residuals[i]);
        if ((p->norm == SP_L1 ? size : set->error - size) <= set->margin)
            SP_APPEND(pool, set->rows, set->count, i);
    }
}

/* Its multipliers are the step from x. */
static sp_lp dual_program(sp_pool *pool, const working_set *set) {
    const sp_qp *p = set->program;
    size_t columns = p->design.columns, count = 0;
    bool shares = p->norm == SP_LINF;
    sp_lp_variable *variables = SP_NEW(pool, sp_lp_variable, 2 * set->count + p->constraints.rows);
    for (size_t i = 0; i < set->count; i++)
        for (int sign = 1; sign >= (shares ? -1 : 1); sign -= 2) {
            double residual = sign * set->residuals[set->rows[i]];
            if (shares && set->error - residual > set->margin)
                continue;
            sp_lp_variable row = variable_of(pool, &p->design, set->rows[i], sign, shares);
            row.gain = residual;
            row.low = shares ? 0 : -1;
            row.high = 1;
            variables[count++] = row;
        }
    for (size_t i = 0; i < p->constraints.rows; i++)
        if (set->slacks[i] <= set->margin) {
            variables[count] = variable_of(pool, &p->constraints, i, 1, false);
            variables[count++].gain = -set->slacks[i];
        }
    const double *linear_term =
        sp_qp_part(pool, p, set->rows, set->count, set->residuals).linear_term;
    double *rhs = SP_NEW(pool, double, columns + 1);
    for (size_t j = 0; j < columns; j++)
        rhs[j] = p->held && p->held[j] ? NAN : -linear_term[j];
    rhs[columns] = 1;
    return (sp_lp){columns + shares, count, rhs, variables};
}

/* The error at a vertex as the working set sees it, below which no x can come. */
static double lower_bound(const working_set *set, const double *residuals) {
    const sp_qp *p = set->program;
    double bound = 0;
    for (size_t i = 0, next = 0; i < p->design.rows; i++) {
        bool chosen = next < set->count && set->rows[next] == i;
        next += chosen;
        double signed_size = set->residuals[i] < 0 ? -residuals[i] : residuals[i];
        if (p->norm == SP_L1)
            bound += chosen ? fabs(residuals[i]) : signed_size;
        else if (chosen)
            bound = fmax(bound, signed_size);
    }
    return bound;
}

/* Judges the vertex x + step, and sets `gap` to 0 if that or x is optimal. */
static void judge(sp_pool *pool, const working_set *set, double *step, double *x, double *gap) {
    const sp_qp *p = set->program;
    double distance = 0, *vertex = step;
    for (size_t j = 0; j < p->design.columns; j++) {
        distance = fmax(distance, fabs(step[j]));
        vertex[j] += x[j];
    }
    const double *residuals = sp_qp_residuals(pool, p, vertex);
    double enough = lower_bound(set, residuals) * (1 + TIE) + 1e-13;
    bool x_optimal = set->error <= enough && sp_qp_violation(pool, p, x) <= TIE;
    bool vertex_optimal = sp_all_finite(vertex, p->design.columns) &&
                          error_of(p, residuals) <= enough &&
                          sp_qp_violation(pool, p, vertex) <= TIE;
    if (vertex_optimal && (!x_optimal || distance < 1e-5))
        memcpy(x, vertex, p->design.columns * sizeof *x);
    if (vertex_optimal || x_optimal)
        *gap = 0;
}

/* The simplex method's time grows as the product of the program's two sizes. More of it is spent
 * where the interior point is in doubt. */
static bool is_affordable(const working_set *set, double gap) {
    const sp_design *design = &set->program->design;
    double work = (double)design->columns * (double)set->count * (double)design->per_row;
    return work < (gap < TIE ? 1e7 : 1e9) && set->count < 100000;
}

bool sp_finish_by_simplex(sp_context *cx, const sp_qp *program, double *x, double *gap) {
    static const double margins[] = {1e-5, 1e-3, 1e-1, INFINITY};
    working_set set = {.program = program,
                       .x = x,
                       .residuals = sp_qp_residuals(cx->pool, program, x),
                       .slacks = sp_qp_slacks(cx->pool, program, x)};
    set.error = error_of(program, set.residuals);
    size_t rounds = *gap < TIE ? 2 : SP_COUNT(margins);
    for (size_t round = 0; *gap > 0 && round < rounds; round++) {
        set.margin = margins[round];
        choose_rows(cx->pool, &set);
        if (!is_affordable(&set, *gap))
            break;
        sp_lp lp = dual_program(cx->pool, &set);
        double *step = SP_NEW(cx->pool, double, lp.equation_count);
        sp_lp_outcome outcome = sp_lp_solve(cx, &lp, step);
        if (outcome == SP_LP_STOPPED)
            return false;
        if (outcome == SP_LP_SOLVED)
            judge(cx->pool, &set, step, x, gap);
    }
    return true;
}
