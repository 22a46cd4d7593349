#include "server/numeric/solve/algebraic_weights.h"

#include "server/numeric/solve/weight_search.h"

#include <lapacke.h>
#include <math.h>

/* transpose(B) * diagonal(row weights * values^power) * B, for one coordinate. */
static sp_symmetric moments(sp_pool *pool, const sp_problem *p, size_t coordinate, int power) {
    sp_symmetric matrix =
        sp_symmetric_new(pool, p->design.columns, sp_design_bandwidth(&p->design));
    sp_pool *scratch = sp_pool_child(pool);
    double *factors = SP_NEW(scratch, double, p->design.rows);
    for (size_t i = 0; i < p->design.rows; i++) {
        factors[i] = p->weights ? p->weights[i] : 1;
        for (int k = 0; k < power; k++)
            factors[i] *= p->values[i * p->width + coordinate];
    }
    sp_design_add_normal(&p->design, factors, &matrix);
    sp_pool_free(scratch);
    return matrix;
}

/* Equation 6.5, scaled to a largest entry of 1. NULL if it says nothing. */
static double *weight_matrix(sp_pool *pool, const sp_problem *p) {
    size_t n = p->design.columns;
    sp_symmetric normal = moments(pool, p, 0, 0);
    double regularization = 1e-15 * sp_symmetric_trace(&normal),
           largest = 0; /* for spans without rows */
    for (size_t j = 0; j < n; j++)
        *sp_symmetric_at(&normal, j, j) += regularization;
    if (!sp_symmetric_factor(&normal))
        return NULL;
    double *matrix = SP_NEW(pool, double, n *n), *identity = SP_NEW(pool, double, n *n);
    for (size_t j = 0; j < n; j++)
        identity[j * n + j] = 1;
    for (size_t c = 0; c < p->width; c++) {
        sp_symmetric first = moments(pool, p, c, 1), second = moments(pool, p, c, 2);
        double *solved = SP_NEW(pool, double, n *n);
        sp_symmetric_multiply_add(&first, 1, identity, n, solved);
        sp_symmetric_solve(pool, &normal, solved, n);
        sp_symmetric_multiply_add(&second, 1, identity, n, matrix);
        sp_symmetric_multiply_add(&first, -1, solved, n, matrix);
    }
    for (size_t i = 0; i < n * n; i++)
        largest = fmax(largest, fabs(matrix[i]));
    for (size_t i = 0; i < n * n; i++)
        matrix[i] /= largest;
    return sp_all_finite(matrix, n * n) ? matrix : NULL;
}

/* The last singular vector, if its entries are of one sign and within range. */
static bool singular_vector(sp_pool *pool, const double *matrix, size_t n, double *weights) {
    double *vectors = sp_copy(pool, matrix, n * n, sizeof(double));
    double *eigenvalues = SP_NEW(pool, double, n), *work = SP_NEW(pool, double, 3 * n);
    lapack_int size = (lapack_int)n;
    if (LAPACKE_dsyev_work(LAPACK_COL_MAJOR, 'V', 'L', size, vectors, size, eigenvalues, work,
                           3 * size) != 0)
        return false;
    double least = 1, most = 1;
    for (size_t j = 0; j < n; j++) {
        weights[j] = vectors[j] / vectors[0];
        least = fmin(least, weights[j]);
        most = fmax(most, weights[j]);
    }
    return sp_all_finite(weights, n) && most <= SP_WEIGHT_RANGE * least;
}

/* The least M w with every weight at least 1, found as 1 + x. */
static bool bounded_weights(sp_context *cx, double *matrix, size_t n, sp_norm norm,
                            double *weights) {
    double *values = SP_NEW(cx->pool, double, n), *high = SP_NEW(cx->pool, double, n);
    sp_problem problem = {
        .design = {n, n, n, SP_NEW(cx->pool, uint32_t, n * n), matrix},
        .width = 1,
        .values = values,
        .norm = norm,
        .bounds = {sp_design_identity(cx->pool, n), SP_NEW(cx->pool, double, n), high}};
    for (uint32_t i = 0; i < n; i++) {
        for (uint32_t j = 0; j < n; j++) {
            problem.design.places[i * n + j] = j;
            values[i] -= matrix[i * n + j];
        }
        high[i] = SP_WEIGHT_RANGE - 1;
    }
    if (!sp_solve(cx, &problem, &(sp_solution){.points = weights}))
        return false;
    for (size_t j = 0; j < n; j++)
        weights[j] = 1 + fmax(weights[j], 0);
    return true;
}

bool sp_algebraic_weights(sp_context *cx, const sp_problem *problem, sp_norm norm,
                          double *weights) {
    size_t n = problem->design.columns;
    double *matrix = weight_matrix(cx->pool, problem);
    if (matrix && ((norm == SP_L2 && singular_vector(cx->pool, matrix, n, weights)) ||
                   bounded_weights(cx, matrix, n, norm, weights)))
        return true;
    if (matrix && !sp_forgive_failed_fit(cx))
        return false;
    for (size_t j = 0; j < n; j++)
        weights[j] = 1;
    return true;
}
