/*
 * Banded linear systems on LAPACKE. Right-hand sides are laid out as control points are: `size`
 * rows of `width` numbers, each column a system of its own.
 */
#ifndef SP_SERVER_NUMERIC_BAND_H
#define SP_SERVER_NUMERIC_BAND_H

#include "protocol/base/pool.h"

#include <stdbool.h>

/* A symmetric matrix with `bandwidth` diagonals below the main one. */
typedef struct {
    size_t size, bandwidth;
    double *entries;
} sp_symmetric;

/* A zero matrix. */
sp_symmetric sp_symmetric_new(sp_pool *pool, size_t size, size_t bandwidth);

/* The entry at column <= row <= column + bandwidth, which stands for its mirror image too. */
static inline double *sp_symmetric_at(const sp_symmetric *matrix, size_t row, size_t column) {
    return matrix->entries + column * matrix->bandwidth + row;
}

/* A copy. */
sp_symmetric sp_symmetric_copy(sp_pool *pool, const sp_symmetric *matrix);

/* Adds weight * v * transpose(v), where v has `count` entries starting at row `first`. */
void sp_symmetric_add_outer(sp_symmetric *matrix, size_t first, const double *v, size_t count,
                            double weight);

/* Adds factor * other, of the same size and no greater bandwidth. */
void sp_symmetric_add(sp_symmetric *matrix, const sp_symmetric *other, double factor);

/* The sum of the diagonal. */
double sp_symmetric_trace(const sp_symmetric *matrix);

/* Adds factor * matrix * x to `sum`. */
void sp_symmetric_multiply_add(const sp_symmetric *matrix, double factor, const double *x,
                               size_t width, double *sum);

/* Replaces the matrix by its Cholesky factor. False if it is not positive definite. */
bool sp_symmetric_factor(sp_symmetric *matrix);

/* Replaces right-hand sides by the solutions, given that factor. */
void sp_symmetric_solve(sp_pool *pool, const sp_symmetric *factor, double *rhs, size_t width);

/* A square matrix with `below` and `above` diagonals beside the main one. */
typedef struct {
    size_t size, below, above;
    double *entries;
} sp_band;

/* A zero matrix. */
sp_band sp_band_new(sp_pool *pool, size_t size, size_t below, size_t above);

/* An entry within the band. Pivoting needs `below` more diagonals, which are stored on top. */
static inline double *sp_band_at(const sp_band *matrix, size_t row, size_t column) {
    return matrix->entries + column * (2 * matrix->below + matrix->above) + matrix->below +
           matrix->above + row;
}

/* Replaces right-hand sides by the solutions and destroys the matrix. False if it is singular or
 * a solution is not finite. */
bool sp_band_solve(sp_pool *pool, sp_band *matrix, double *rhs, size_t width);

/* Whether all of the numbers are finite. */
bool sp_all_finite(const double *numbers, size_t count);

/* The transpose of a matrix of `rows` rows, written to `transposed`. */
void sp_transpose(const double *matrix, size_t rows, size_t columns, double *transposed);

#endif
