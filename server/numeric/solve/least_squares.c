#include "server/numeric/solve/least_squares.h"

#include "server/numeric/band_inverse.h"
#include "server/numeric/solve/band_qr.h"

#include <math.h>
#include <string.h>

/* Up to the first condition number the normal equations give 12 digits at once, and up to the
 * second after a round on their residuals. */
static const double WELL_CONDITIONED = 1e3, CORRECTABLE = 1e8;
/* The weight of the penalty, against that of a row, where it only settles what the rows do not. */
static const double BRIDGING = 1e-10;

static double largest_diagonal(const sp_symmetric *matrix) {
    double largest = 0;
    for (size_t i = 0; i < matrix->size; i++)
        largest = fmax(largest, fabs(*sp_symmetric_at(matrix, i, i)));
    return largest;
}

void sp_hold_matrix(sp_symmetric *matrix, const bool *held) {
    double diagonal = held ? largest_diagonal(matrix) : 0;
    for (size_t j = 0; held && j < matrix->size; j++) {
        if (!held[j])
            continue;
        for (size_t i = j - SP_MIN(j, matrix->bandwidth);
             i <= j + matrix->bandwidth && i < matrix->size; i++)
            *sp_symmetric_at(matrix, SP_MAX(i, j), SP_MIN(i, j)) = i == j ? diagonal : 0;
    }
}

void sp_hold_rhs(double *rhs, size_t size, size_t width, const bool *held) {
    for (size_t j = 0; held && j < size; j++)
        if (held[j])
            memset(rhs + j * width, 0, width * sizeof *rhs);
}

/* Inverse iteration, from a start that has a share in every eigenvector. */
static double least_eigenvalue(sp_pool *pool, const sp_symmetric *factor) {
    double *vector = SP_NEW(pool, double, factor->size), growth = 1;
    for (size_t i = 0; i < factor->size; i++)
        vector[i] = (i % 2 ? -1 : 0.8) * (0.5 + (double)(i * 40503 % 256) / 512);
    for (int round = 0; round < 2; round++) {
        sp_symmetric_solve(pool, factor, vector, 1);
        growth = 0;
        for (size_t i = 0; i < factor->size; i++)
            growth = SP_MAX(growth, fabs(vector[i]));
        for (size_t i = 0; i < factor->size; i++)
            vector[i] /= growth;
    }
    return sp_all_finite(vector, factor->size) ? 1 / growth : 0;
}

double sp_factor_normal(sp_pool *pool, sp_symmetric *normal, const bool *held) {
    sp_hold_matrix(normal, held);
    double largest = largest_diagonal(normal);
    return sp_symmetric_factor(normal) ? largest / least_eigenvalue(pool, normal) : INFINITY;
}

double sp_unit_smoothing(const sp_design *penalty) {
    double squares = 0;
    for (size_t i = 0; i < penalty->rows * penalty->per_row; i++)
        squares += penalty->entries[i] * penalty->entries[i];
    return squares > 0 ? (double)penalty->columns / squares : 0;
}

/* values - design * x, where NULL stands for zeros. */
static double *residuals_of(sp_pool *pool, const sp_design *design, const double *values,
                            const double *x, size_t width) {
    double *residuals = sp_resize(pool, NULL, design->rows * width, sizeof(double));
    sp_design_multiply(design, x, width, residuals);
    for (size_t i = 0; i < design->rows * width; i++)
        residuals[i] = (values ? values[i] : 0) - residuals[i];
    return residuals;
}

/* Solves for the residuals of x with a factor of, or near, the normal equations. */
static void correct(sp_pool *pool, const sp_problem *p, const sp_symmetric *factor, double *x) {
    sp_pool *scratch = sp_pool_child(pool);
    size_t width = p->width, columns = p->design.columns;
    double *step = SP_NEW(scratch, double, columns *width);
    double *residuals = residuals_of(scratch, &p->design, p->values, x, width);
    for (size_t i = 0; p->weights && i < p->design.rows * width; i++)
        residuals[i] *= p->weights[i / width];
    sp_design_add_transposed(&p->design, residuals, width, step);
    if (p->smoothing > 0) {
        residuals = residuals_of(scratch, &p->penalty, NULL, x, width);
        for (size_t i = 0; i < p->penalty.rows * width; i++)
            residuals[i] *= p->smoothing;
        sp_design_add_transposed(&p->penalty, residuals, width, step);
    }
    sp_hold_rhs(step, columns, width, p->held);
    sp_symmetric_solve(scratch, factor, step, width);
    for (size_t i = 0; i < columns * width; i++)
        x[i] += step[i];
    sp_pool_free(scratch);
}

/* Sets `of_rows` to the part without the penalty, if the degrees of freedom are wanted. */
static sp_symmetric normal_equations(sp_pool *pool, const sp_problem *p, sp_symmetric *of_rows) {
    size_t bandwidth = sp_design_bandwidth(&p->design);
    size_t penalty_bandwidth = p->smoothing > 0 ? sp_design_bandwidth(&p->penalty) : 0;
    sp_symmetric normal =
        sp_symmetric_new(pool, p->design.columns, SP_MAX(bandwidth, penalty_bandwidth));
    if (p->smoothing > 0) {
        sp_design_add_normal(&p->penalty, NULL, &normal);
        for (size_t i = 0; i < normal.size * (normal.bandwidth + 1); i++)
            normal.entries[i] *= p->smoothing;
    }
    if (p->effective_dof)
        *of_rows = sp_symmetric_new(pool, normal.size, bandwidth);
    sp_design_add_normal(&p->design, p->weights, p->effective_dof ? of_rows : &normal);
    if (p->effective_dof)
        sp_symmetric_add(&normal, of_rows, 1);
    return normal;
}

static void count_dof(sp_pool *pool, const sp_problem *p, const sp_symmetric *factor,
                      const sp_symmetric *of_rows) {
    if (!p->effective_dof)
        return;
    sp_symmetric inverse = sp_inverse_in_band(pool, factor);
    *p->effective_dof = sp_trace_of_product(&inverse, of_rows);
}

static bool is_singular(const sp_band_qr *qr) {
    for (size_t i = 0; i < qr->factor.size; i++)
        if (!(fabs(*sp_symmetric_at(&qr->factor, i, i)) > 1e-12))
            return true;
    return false;
}

/* The weight of a light row, but not so light that the heavy ones' rounding would outweigh it. */
static double light_weight(const sp_problem *p) {
    double least = 1;
    for (size_t i = 0; p->weights && i < p->design.rows; i++)
        least = fmin(least, p->weights[i]);
    return fmax(least, 1e-3);
}

static bool solve_by_rotations(sp_context *cx, const sp_problem *p, const sp_symmetric *of_rows,
                               sp_solution *solution) {
    enum {
        UNBIASING_ROUNDS = 3
    };
    size_t width = p->width, columns = p->design.columns;
    double *x = solution->points, bridging = BRIDGING * light_weight(p);
    sp_design sizes = sp_design_identity(cx->pool, columns);
    sp_equations sets[] = {
        {&p->design, residuals_of(cx->pool, &p->design, p->values, x, width), p->weights, 1},
        {&p->penalty, residuals_of(cx->pool, &p->penalty, NULL, x, width), NULL,
         p->smoothing > 0 ? p->smoothing : bridging * sp_unit_smoothing(&p->penalty)},
        {&sizes, NULL, NULL, p->penalty.rows ? 1e-3 * bridging : bridging}};
    sp_band_qr qr;
    if (!sp_band_qr_of(cx, sets, p->penalty.rows ? 2 : 3, width, p->held, &qr) ||
        (is_singular(&qr) && !sp_band_qr_of(cx, sets, 3, width, p->held, &qr)))
        return false;
    double *step = SP_NEW(cx->pool, double, columns *width);
    sp_band_qr_solve(&qr, step);
    for (size_t i = 0; i < columns * width; i++)
        x[i] += step[i];
    count_dof(cx->pool, p, &qr.factor, of_rows);
    if (p->smoothing > 0)
        return true;
    /* These take the penalty's pull out of all that the rows do settle. */
    for (int round = 0; round < UNBIASING_ROUNDS; round++)
        correct(cx->pool, p, &qr.factor, x);
    solution->bridged = least_eigenvalue(cx->pool, &qr.factor) < 100 * bridging;
    return true;
}

bool sp_solve_least_squares(sp_context *cx, const sp_problem *problem, sp_solution *solution) {
    sp_symmetric of_rows = {0}, normal = normal_equations(cx->pool, problem, &of_rows);
    double condition = sp_factor_normal(cx->pool, &normal, problem->held);
    if (!(condition < CORRECTABLE))
        return solve_by_rotations(cx, problem, &of_rows, solution);
    count_dof(cx->pool, problem, &normal, &of_rows);
    correct(cx->pool, problem, &normal, solution->points);
    if (condition > WELL_CONDITIONED)
        correct(cx->pool, problem, &normal, solution->points);
    return sp_may_continue(cx);
}
