#include "server/numeric/band.h"

#include <lapacke.h>
#include <math.h>

/* LAPACK's own handler for a bad argument ends the process. With this one the routine returns its
 * negative status, which every call here checks. */
__attribute__((visibility("default"))) void xerbla_(const char *routine, const int *argument,
                                                    size_t length);
void xerbla_(const char *routine, const int *argument, size_t length) {
    (void)routine;
    (void)argument;
    (void)length;
}

bool sp_all_finite(const double *numbers, size_t count) {
    bool finite = true;
    for (size_t i = 0; i < count; i++)
        finite &= isfinite(numbers[i]) != 0;
    return finite;
}

void sp_transpose(const double *matrix, size_t rows, size_t columns, double *transposed) {
    enum {
        TILE = 16
    }; /* keeps both sides of a large transpose in the cache */
    for (size_t top = 0; top < rows; top += TILE)
        for (size_t j = 0; j < columns; j++)
            for (size_t i = top; i < SP_MIN(top + TILE, rows); i++)
                transposed[j * rows + i] = matrix[i * columns + j];
}

/* LAPACK wants each system's right-hand side in one run. */
static double *to_columns(sp_pool *pool, double *rhs, size_t size, size_t width) {
    if (width == 1)
        return rhs;
    double *columns = sp_resize(pool, NULL, size * width, sizeof(double));
    sp_transpose(rhs, size, width, columns);
    return columns;
}

static void from_columns(const double *columns, size_t size, size_t width, double *rhs) {
    if (width > 1)
        sp_transpose(columns, width, size, rhs);
}

sp_symmetric sp_symmetric_new(sp_pool *pool, size_t size, size_t bandwidth) {
    return (sp_symmetric){size, bandwidth, SP_NEW(pool, double, size *(bandwidth + 1))};
}

sp_symmetric sp_symmetric_copy(sp_pool *pool, const sp_symmetric *matrix) {
    return (sp_symmetric){
        matrix->size, matrix->bandwidth,
        sp_copy(pool, matrix->entries, matrix->size * (matrix->bandwidth + 1), sizeof(double))};
}

void sp_symmetric_add_outer(sp_symmetric *matrix, size_t first, const double *v, size_t count,
                            double weight) {
    for (size_t j = 0; j < count; j++) {
        double *column = sp_symmetric_at(matrix, first + j, first + j), factor = weight * v[j];
        for (size_t i = j; i < count; i++)
            column[i - j] += factor * v[i];
    }
}

void sp_symmetric_add(sp_symmetric *matrix, const sp_symmetric *other, double factor) {
    for (size_t j = 0; j < other->size; j++)
        for (size_t i = j; i <= j + other->bandwidth && i < other->size; i++)
            *sp_symmetric_at(matrix, i, j) += factor * *sp_symmetric_at(other, i, j);
}

double sp_symmetric_trace(const sp_symmetric *matrix) {
    double sum = 0;
    for (size_t i = 0; i < matrix->size; i++)
        sum += *sp_symmetric_at(matrix, i, i);
    return sum;
}

void sp_symmetric_multiply_add(const sp_symmetric *matrix, double factor, const double *x,
                               size_t width, double *sum) {
    for (size_t j = 0; j < matrix->size; j++)
        for (size_t i = j; i <= j + matrix->bandwidth && i < matrix->size; i++) {
            double entry = factor * *sp_symmetric_at(matrix, i, j);
            for (size_t c = 0; c < width; c++)
                sum[i * width + c] += entry * x[j * width + c];
            for (size_t c = 0; c < width && i != j; c++)
                sum[j * width + c] += entry * x[i * width + c];
        }
}

bool sp_symmetric_factor(sp_symmetric *matrix) {
    lapack_int size = (lapack_int)matrix->size, bandwidth = (lapack_int)matrix->bandwidth;
    return sp_all_finite(matrix->entries, matrix->size * (matrix->bandwidth + 1)) &&
           LAPACKE_dpbtrf_work(LAPACK_COL_MAJOR, 'L', size, bandwidth, matrix->entries,
                               bandwidth + 1) == 0;
}

void sp_symmetric_solve(sp_pool *pool, const sp_symmetric *factor, double *rhs, size_t width) {
    sp_pool *scratch = sp_pool_child(pool);
    lapack_int size = (lapack_int)factor->size, bandwidth = (lapack_int)factor->bandwidth;
    double *columns = to_columns(scratch, rhs, factor->size, width);
    LAPACKE_dpbtrs_work(LAPACK_COL_MAJOR, 'L', size, bandwidth, (lapack_int)width, factor->entries,
                        bandwidth + 1, columns, size);
    from_columns(columns, factor->size, width, rhs);
    sp_pool_free(scratch);
}

sp_band sp_band_new(sp_pool *pool, size_t size, size_t below, size_t above) {
    return (sp_band){size, below, above, SP_NEW(pool, double, size *(2 * below + above + 1))};
}

bool sp_band_solve(sp_pool *pool, sp_band *matrix, double *rhs, size_t width) {
    sp_pool *scratch = sp_pool_child(pool);
    lapack_int size = (lapack_int)matrix->size, below = (lapack_int)matrix->below,
               above = (lapack_int)matrix->above;
    lapack_int *pivots = SP_NEW(scratch, lapack_int, matrix->size);
    double *columns = to_columns(scratch, rhs, matrix->size, width);
    lapack_int status =
        LAPACKE_dgbsv_work(LAPACK_COL_MAJOR, size, below, above, (lapack_int)width, matrix->entries,
                           2 * below + above + 1, pivots, columns, size);
    from_columns(columns, matrix->size, width, rhs);
    sp_pool_free(scratch);
    return status == 0 && sp_all_finite(rhs, matrix->size * width);
}
