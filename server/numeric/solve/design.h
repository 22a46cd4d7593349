/* A sparse matrix with the same number of entries in each row, as a spline's basis has. */
#ifndef SP_SERVER_NUMERIC_SOLVE_DESIGN_H
#define SP_SERVER_NUMERIC_SOLVE_DESIGN_H

#include "server/numeric/band.h"

#include <stdint.h>

/* The solvers work in a band as wide as the widest row, so number the columns to keep each row's
 * close together. A column may stand twice in a row, and its entries then add up. */
typedef struct {
    size_t rows, columns, per_row;
    uint32_t *places; /* the column of each entry: `rows` rows of `per_row` */
    double *entries;
} sp_design;

/* A matrix of zeros, all in column 0, to be filled in. */
sp_design sp_design_new(sp_pool *pool, size_t rows, size_t columns, size_t per_row);

/* The identity matrix. */
sp_design sp_design_identity(sp_pool *pool, size_t size);

/* The column for control point `index` of a ring of `count`, where `index` may have run past the
 * end. It folds the ring flat, so that neighbours stay at most two columns apart. */
static inline uint32_t sp_ring_column(size_t index, size_t count) {
    index %= count;
    return (uint32_t)(2 * index < count ? 2 * index : 2 * (count - index) - 1);
}

/* The lowest column of a row. */
size_t sp_design_first(const sp_design *design, size_t row);

/* The greatest distance between two columns of one row. */
size_t sp_design_bandwidth(const sp_design *design);

/* Sets `product` to design * x. Both have rows of `width`. */
void sp_design_multiply(const sp_design *design, const double *x, size_t width, double *product);

/* Adds transpose(design) * y to `sum`. Both have rows of `width`. */
void sp_design_add_transposed(const sp_design *design, const double *y, size_t width, double *sum);

/* Adds transpose(design) * diagonal(weights) * design. NULL stands for weights of 1. */
void sp_design_add_normal(const sp_design *design, const double *weights, sp_symmetric *normal);

/* The matrix with each row multiplied by its factor. It shares the places. */
sp_design sp_design_scaled(sp_pool *pool, const sp_design *design, const double *factors);

/* The matrix of the `count` rows listed. */
sp_design sp_design_select(sp_pool *pool, const sp_design *design, const size_t *rows,
                           size_t count);

#endif
