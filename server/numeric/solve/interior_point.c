/*
 * Each row with residual r gives two inequalities, t - r >= 0 and t + r >= 0. In L1 each row has a
 * t of its own, and in Linf all share one; either way t is eliminated from Newton's equations,
 * which leaves weighted normal equations. The constraints follow as further inequalities.
 */
#include "server/numeric/solve/interior_point.h"

#include "server/numeric/solve/least_squares.h"

#include <math.h>
#include <string.h>

enum {
    MOST_ROUNDS = 300,
    PATIENCE = 30 /* rounds without progress */
};

typedef struct {
    double slack, dual; /* both positive; their product goes to 0 */
    double inverse;     /* of the slack */
    double slack_step, dual_step;
} inequality;

typedef struct {
    const sp_qp *program;
    sp_pool *pool;
    size_t rows, count; /* of the design, and of inequalities */
    inequality *all, *constraints;
    double *x, *step;
    double *per_row, *per_constraint; /* room for the factors of a product with a design */
    double *shortfalls;               /* of the constraints: true slack less `slack` */
    sp_symmetric factor;
    /* Linf: t's column of the equations, the solution for it, and t's pivot after that. */
    double *border, *border_solved, border_pivot;
    double primal_length, dual_length; /* the longest steps that keep all positive */
} search;

static double dot(const double *a, const double *b, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

static double barrier_weight(const inequality *q) {
    return q->dual * q->inverse;
}

static inequality centred(double slack, double product) {
    return (inequality){.slack = slack, .dual = product / slack, .inverse = 1 / slack};
}

/* `boldness` is 1 for the usual start, and more for one further from all boundaries. */
static void start(search *s, double boldness) {
    const sp_qp *p = s->program;
    const double *r = sp_qp_residuals(s->pool, p, s->x);
    const double *slacks = sp_qp_slacks(s->pool, p, s->x);
    double largest = 1e-3, mean = 1e-3;
    for (size_t i = 0; i < s->rows; i++) {
        largest = SP_MAX(largest, fabs(r[i]));
        mean += fabs(r[i]) / (double)s->rows;
    }
    largest *= boldness;
    mean *= boldness;
    double product = p->norm == SP_L2   ? boldness
                     : p->norm == SP_L1 ? mean / 2
                                        : largest / (double)(2 * s->rows);
    for (size_t i = 0; i < s->rows; i++) {
        /* In L1 the duals start equal, which meets their equations. */
        double t = p->norm == SP_L1 ? fabs(r[i]) + mean : 1.2 * largest;
        for (size_t side = 0; side < 2; side++) {
            double slack = fmax(side ? t + r[i] : t - r[i], product);
            s->all[2 * i + side] = centred(slack, p->norm == SP_L1 ? slack / 2 : product);
        }
    }
    for (size_t i = 0; i < p->constraints.rows; i++) {
        s->constraints[i] = centred(fmax(slacks[i], cbrt(boldness)), product);
        s->shortfalls[i] = slacks[i] - s->constraints[i].slack;
    }
}

/* Near a degenerate optimum the equations are singular to rounding, and need regularization.
 * Without Hessian they always get one, since a factor that merely exists can give steps of pure
 * noise. */
static bool factor_lifted(search *s) {
    size_t entries = s->factor.size * (s->factor.bandwidth + 1);
    sp_pool *scratch = sp_pool_child(s->pool);
    const double *original = sp_copy(scratch, s->factor.entries, entries, sizeof(double));
    bool factored = s->program->quadratic && sp_symmetric_factor(&s->factor);
    for (int digits = 14; !factored && digits > 2; digits -= 2) {
        memcpy(s->factor.entries, original, entries * sizeof(double));
        double regularization = pow(10, -digits);
        for (size_t j = 0; j < s->factor.size; j++) {
            double *diagonal = sp_symmetric_at(&s->factor, j, j);
            *diagonal += *diagonal > 0 ? regularization * *diagonal : 1;
        }
        factored = sp_symmetric_factor(&s->factor);
    }
    sp_pool_free(scratch);
    return factored;
}

static void eliminate_shared_bound(search *s) {
    size_t columns = s->factor.size;
    double total = 0;
    for (size_t i = 0; i < s->rows; i++) {
        double upper = barrier_weight(&s->all[2 * i]), lower = barrier_weight(&s->all[2 * i + 1]);
        s->per_row[i] = upper - lower;
        total += upper + lower;
    }
    memset(s->border, 0, columns * sizeof(double));
    sp_design_add_transposed(&s->program->design, s->per_row, 1, s->border);
    sp_hold_rhs(s->border, columns, 1, s->program->held);
    memcpy(s->border_solved, s->border, columns * sizeof(double));
    sp_symmetric_solve(s->pool, &s->factor, s->border_solved, 1);
    s->border_pivot = fmax(total - dot(s->border, s->border_solved, columns), 1e-15 * total);
}

static bool factor_equations(search *s) {
    const sp_qp *p = s->program;
    for (size_t i = 0; i < s->rows; i++) {
        double upper = barrier_weight(&s->all[2 * i]), lower = barrier_weight(&s->all[2 * i + 1]);
        s->per_row[i] = p->norm == SP_L1 ? 4 * upper * lower / (upper + lower) : upper + lower;
    }
    for (size_t i = 0; i < p->constraints.rows; i++)
        s->per_constraint[i] = barrier_weight(&s->constraints[i]);
    memcpy(s->factor.entries, p->hessian.entries,
           s->factor.size * (s->factor.bandwidth + 1) * sizeof(double));
    sp_design_add_normal(&p->design, s->per_row, &s->factor);
    sp_design_add_normal(&p->constraints, s->per_constraint, &s->factor);
    sp_hold_matrix(&s->factor, p->held);
    if (!factor_lifted(s))
        return false;
    if (p->norm == SP_LINF)
        eliminate_shared_bound(s);
    return true;
}

/* The dual that would give the product `target` if the slack stood still, allowing for the second
 * order of the step before. It is kept in `dual_step` until the slack's step is known. */
static double aim(inequality *q, double target) {
    return q->dual_step = (target - q->slack_step * q->dual_step) * q->inverse;
}

/* Solves for the step in x, and returns that of the shared t. */
static double solve_for_step(search *s, double target) {
    const sp_qp *p = s->program;
    size_t columns = s->factor.size;
    double total = 0;
    for (size_t i = 0; i < s->rows; i++) {
        inequality *q = &s->all[2 * i];
        double above = aim(q, target), below = aim(q + 1, target);
        double upper = barrier_weight(q), lower = barrier_weight(q + 1);
        s->per_row[i] = p->norm == SP_L1 ? (2 * (above * lower - below * upper) + upper - lower) /
                                               (upper + lower)
                                         : above - below;
        total += above + below;
    }
    for (size_t i = 0; i < p->constraints.rows; i++)
        s->per_constraint[i] =
            aim(&s->constraints[i], target) - barrier_weight(&s->constraints[i]) * s->shortfalls[i];
    memcpy(s->step, p->linear_term, columns * sizeof(double));
    sp_symmetric_multiply_add(&p->hessian, -1, s->x, 1, s->step);
    sp_design_add_transposed(&p->design, s->per_row, 1, s->step);
    sp_design_add_transposed(&p->constraints, s->per_constraint, 1, s->step);
    sp_hold_rhs(s->step, columns, 1, p->held);
    sp_symmetric_solve(s->pool, &s->factor, s->step, 1);
    if (p->norm != SP_LINF)
        return 0;
    double shared = (total - 1 - dot(s->border, s->step, columns)) / s->border_pivot;
    for (size_t j = 0; j < columns; j++)
        s->step[j] -= shared * s->border_solved[j];
    return shared;
}

/* The fastest rates at which a step uses up a slack and a dual. */
typedef struct {
    double primal, dual;
} rates;

static inline void set_step(inequality *q, double slack_step, rates *fastest) {
    q->slack_step = slack_step;
    q->dual_step -= barrier_weight(q) * slack_step + q->dual;
    fastest->primal = SP_MAX(fastest->primal, -slack_step * q->inverse);
    if (-q->dual_step > fastest->dual * q->dual)
        fastest->dual = -q->dual_step / q->dual;
}

static void find_step(search *s, double target) {
    const sp_qp *p = s->program;
    double shared = solve_for_step(s, target);
    sp_design_multiply(&p->design, s->step, 1, s->per_row);
    sp_design_multiply(&p->constraints, s->step, 1, s->per_constraint);
    rates fastest = {0.5, 0.5};
    for (size_t i = 0; i < s->rows; i++) {
        inequality *q = &s->all[2 * i];
        double move = s->per_row[i], above = shared + move, below = shared - move;
        if (p->norm == SP_L1) {
            double upper = barrier_weight(q), lower = barrier_weight(q + 1),
                   share = 1 / (upper + lower);
            double excess = q[0].dual_step + q[1].dual_step - 1;
            above = (excess + 2 * lower * move) * share;
            below = (excess - 2 * upper * move) * share;
        }
        set_step(q, above, &fastest);
        set_step(q + 1, below, &fastest);
    }
    for (size_t i = 0; i < p->constraints.rows; i++)
        set_step(&s->constraints[i], s->per_constraint[i] + s->shortfalls[i], &fastest);
    if (p->quadratic)
        fastest.primal = fastest.dual = fmax(fastest.primal, fastest.dual);
    s->primal_length = 1 / fastest.primal;
    s->dual_length = 1 / fastest.dual;
}

/* The sum of the products after steps of these lengths. */
static double gap_after(const search *s, double primal, double dual) {
    double gap = 0;
    for (const inequality *q = s->all; q < s->all + s->count; q++)
        gap += (q->slack + primal * q->slack_step) * (q->dual + dual * q->dual_step);
    return gap;
}

/* Returns the sum of the products. */
static double take_step(search *s, double primal, double dual) {
    double gap = 0;
    for (inequality *q = s->all; q < s->all + s->count; q++) {
        double slack = q->slack + primal * q->slack_step;
        *q = (inequality){slack, q->dual + dual * q->dual_step, 1 / slack, 0, 0};
        gap += slack * q->dual;
    }
    for (size_t j = 0; j < s->factor.size; j++)
        s->x[j] += primal * s->step[j];
    for (size_t i = 0; i < s->program->constraints.rows; i++)
        s->shortfalls[i] *= 1 - primal;
    return gap;
}

/* Rounding may undo the progress near the end, so the best x is kept. */
static bool iterate(sp_context *cx, search *s, double *best, double *share) {
    const sp_qp *p = s->program;
    double error = p->norm == SP_L1 ? (double)s->rows : 1, gap = gap_after(s, 0, 0);
    double infeasible = 1; /* what is left of the start's faults in the linear equations */
    *share = INFINITY;
    for (int round = 0, best_round = 0; round < MOST_ROUNDS && round < best_round + PATIENCE;
         round++) {
        if (fmax(gap / error, infeasible) < *share) {
            *share = fmax(gap / error, infeasible);
            best_round = round;
            memcpy(best, s->x, s->factor.size * sizeof *best);
        }
        if (!sp_may_continue(cx))
            return false;
        if (*share <= p->precision || gap > 1e30 || !factor_equations(s))
            break;
        find_step(s, 0);
        double shrinking = gap_after(s, fmin(s->primal_length, 1), fmin(s->dual_length, 1)) / gap;
        /* The second order of a step that is blocked at once would throw the next one far off.
         * Broken constraints need just that. */
        double reached = fmin(s->primal_length, s->dual_length);
        for (size_t k = 0; reached < 0.01 && !p->constraints.rows && k < s->count; k++)
            s->all[k].slack_step *= reached;
        find_step(s, fmin(1, shrinking * shrinking * shrinking) * gap / (double)s->count);
        if (!sp_all_finite(s->step, s->factor.size))
            break;
        double fraction_to_boundary = shrinking < 0.01 ? 0.999 : 0.95;
        double primal = fmin(fraction_to_boundary * s->primal_length, 1),
               dual = fmin(fraction_to_boundary * s->dual_length, 1);
        gap = take_step(s, primal, dual);
        infeasible *= 1 - fmin(primal, dual);
    }
    if (!(*share < 0.01))
        *share = INFINITY;
    return true;
}

static bool attempt(sp_context *cx, const sp_qp *program, double boldness, double *x, double *gap) {
    sp_pool *pool = sp_pool_child(cx->pool);
    size_t rows = program->design.rows, constraints = program->constraints.rows;
    size_t columns = program->design.columns;
    search s = {.program = program,
                .pool = pool,
                .rows = rows,
                .count = 2 * rows + constraints,
                .all = SP_NEW(pool, inequality, 2 * rows + constraints),
                .x = sp_copy(pool, x, columns, sizeof *x),
                .step = SP_NEW(pool, double, columns),
                .per_row = SP_NEW(pool, double, rows),
                .per_constraint = SP_NEW(pool, double, constraints),
                .shortfalls = SP_NEW(pool, double, constraints),
                .factor = sp_symmetric_copy(pool, &program->hessian),
                .border = SP_NEW(pool, double, columns),
                .border_solved = SP_NEW(pool, double, columns)};
    s.constraints = s.all + 2 * rows;
    start(&s, boldness);
    bool finished = iterate(cx, &s, x, gap);
    sp_pool_free(pool);
    return finished;
}

/* Constraints that the rows oppose have duals far above the usual start's, from which the steps
 * then jam. A bolder start costs more rounds, so it comes second. */
bool sp_interior_point(sp_context *cx, const sp_qp *program, double *x, double *gap) {
    static const double bolder[] = {1e3, 1e6};
    size_t columns = program->design.columns;
    const double *first = sp_copy(cx->pool, x, columns, sizeof *x);
    if (!attempt(cx, program, 1, x, gap))
        return false;
    for (size_t i = 0; i < SP_COUNT(bolder) && program->constraints.rows && *gap > 1e-6; i++) {
        double *other = sp_copy(cx->pool, first, columns, sizeof *x), other_gap;
        if (!attempt(cx, program, bolder[i], other, &other_gap))
            return false;
        if (other_gap < *gap)
            memcpy(x, other, columns * sizeof *x);
        *gap = fmin(*gap, other_gap);
    }
    return true;
}
