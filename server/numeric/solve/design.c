#include "server/numeric/solve/design.h"

#include <string.h>

/* Rows of a cubic curve. Its loops are compiled apart, with their length known. */
enum {
    CUBIC = 4
};
#define UNROLLED static inline __attribute__((always_inline))

sp_design sp_design_new(sp_pool *pool, size_t rows, size_t columns, size_t per_row) {
    return (sp_design){rows, columns, per_row, sp_alloc(pool, rows, per_row * sizeof(uint32_t)),
                       sp_alloc(pool, rows, per_row * sizeof(double))};
}

sp_design sp_design_identity(sp_pool *pool, size_t size) {
    sp_design design = sp_design_new(pool, size, size, 1);
    for (uint32_t i = 0; i < size; i++) {
        design.places[i] = i;
        design.entries[i] = 1;
    }
    return design;
}

size_t sp_design_first(const sp_design *design, size_t row) {
    const uint32_t *places = design->places + row * design->per_row;
    uint32_t first = places[0];
    for (size_t k = 1; k < design->per_row; k++)
        first = SP_MIN(first, places[k]);
    return first;
}

size_t sp_design_bandwidth(const sp_design *design) {
    size_t bandwidth = 0;
    for (size_t i = 0; i < design->rows; i++) {
        size_t first = sp_design_first(design, i);
        for (size_t k = 0; k < design->per_row; k++)
            bandwidth = SP_MAX(bandwidth, design->places[i * design->per_row + k] - first);
    }
    return bandwidth;
}

UNROLLED void multiply(const sp_design *design, size_t per_row, const double *x, size_t width,
                       double *product) {
    const uint32_t *places = design->places;
    const double *entries = design->entries;
    for (size_t i = 0; i < design->rows; i++, places += per_row, entries += per_row)
        for (size_t c = 0; c < width; c++) {
            double sum = 0;
#pragma GCC unroll 4
            for (size_t k = 0; k < per_row; k++)
                sum += entries[k] * x[places[k] * width + c];
            product[i * width + c] = sum;
        }
}

void sp_design_multiply(const sp_design *design, const double *x, size_t width, double *product) {
    if (design->per_row == CUBIC && width == 1)
        multiply(design, CUBIC, x, 1, product);
    else
        multiply(design, design->per_row, x, width, product);
}

/* Whether a cubic's row has the columns of the row `first`. Such rows are summed in registers. */
static bool continues_run(const sp_design *design, size_t first, size_t row) {
    return row < design->rows && memcmp(design->places + first * CUBIC,
                                        design->places + row * CUBIC, sizeof(uint32_t[CUBIC])) == 0;
}

static void add_transposed_cubic(const sp_design *design, const double *y, double *sum) {
    for (size_t first = 0, i = 0; first < design->rows; first = i) {
        double run[CUBIC] = {0};
        for (; continues_run(design, first, i); i++)
#pragma GCC unroll 4
            for (size_t k = 0; k < CUBIC; k++)
                run[k] += design->entries[i * CUBIC + k] * y[i];
        for (size_t k = 0; k < CUBIC; k++)
            sum[design->places[first * CUBIC + k]] += run[k];
    }
}

void sp_design_add_transposed(const sp_design *design, const double *y, size_t width, double *sum) {
    if (design->per_row == CUBIC && width == 1) {
        add_transposed_cubic(design, y, sum);
        return;
    }
    for (size_t i = 0, at = 0; i < design->rows; i++)
        for (size_t k = 0; k < design->per_row; k++, at++)
            for (size_t c = 0; c < width; c++)
                sum[design->places[at] * width + c] += design->entries[at] * y[i * width + c];
}

/* Adds the product of a row's entries j <= k, and its mirror image. */
static void add_product(sp_symmetric *normal, const uint32_t *places, size_t j, size_t k,
                        double product) {
    *sp_symmetric_at(normal, SP_MAX(places[j], places[k]), SP_MIN(places[j], places[k])) +=
        j != k && places[j] == places[k] ? 2 * product : product;
}

static void add_normal_cubic(const sp_design *design, const double *weights, sp_symmetric *normal) {
    for (size_t first = 0, i = 0; first < design->rows; first = i) {
        double run[CUBIC][CUBIC] = {0};
        for (; continues_run(design, first, i); i++) {
            const double *row = design->entries + i * CUBIC, weight = weights ? weights[i] : 1;
#pragma GCC unroll 4
            for (size_t j = 0; j < CUBIC; j++)
#pragma GCC unroll 4
                for (size_t k = j & ~(size_t)1; k < CUBIC; k++) /* in pairs, as vectors hold them */
                    run[j][k] += weight * row[j] * row[k];
        }
        for (size_t j = 0; j < CUBIC; j++)
            for (size_t k = j; k < CUBIC; k++)
                add_product(normal, design->places + first * CUBIC, j, k, run[j][k]);
    }
}

void sp_design_add_normal(const sp_design *design, const double *weights, sp_symmetric *normal) {
    size_t per_row = design->per_row;
    if (per_row == CUBIC) {
        add_normal_cubic(design, weights, normal);
        return;
    }
    for (size_t i = 0; i < design->rows; i++) {
        const double *row = design->entries + i * per_row, weight = weights ? weights[i] : 1;
        for (size_t j = 0; j < per_row; j++)
            for (size_t k = j; k < per_row; k++)
                add_product(normal, design->places + i * per_row, j, k, weight * row[j] * row[k]);
    }
}

sp_design sp_design_scaled(sp_pool *pool, const sp_design *design, const double *factors) {
    sp_design scaled = *design;
    scaled.entries = sp_alloc(pool, design->rows, design->per_row * sizeof(double));
    for (size_t i = 0, at = 0; i < design->rows; i++)
        for (size_t k = 0; k < design->per_row; k++, at++)
            scaled.entries[at] = factors[i] * design->entries[at];
    return scaled;
}

sp_design sp_design_select(sp_pool *pool, const sp_design *design, const size_t *rows,
                           size_t count) {
    size_t per_row = design->per_row;
    sp_design selected = sp_design_new(pool, count, design->columns, per_row);
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; k < per_row; k++) {
            selected.places[i * per_row + k] = design->places[rows[i] * per_row + k];
            selected.entries[i * per_row + k] = design->entries[rows[i] * per_row + k];
        }
    return selected;
}
