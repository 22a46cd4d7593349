#include "server/numeric/solve/band_qr.h"

#include "server/numeric/band_inverse.h"

#include <math.h>
#include <string.h>

typedef struct {
    uint32_t set, row;
} row_name;

/* In the order of their first columns, rows fill in nothing beyond the band. */
static row_name *sorted_rows(sp_pool *pool, const sp_equations *sets, size_t count, size_t *total) {
    size_t columns = sets[0].design->columns, *starts = SP_NEW(pool, size_t, columns + 1);
    for (size_t s = 0; s < count; s++)
        for (size_t i = 0; i < sets[s].design->rows; i++)
            starts[sp_design_first(sets[s].design, i) + 1]++;
    for (size_t j = 0; j < columns; j++)
        starts[j + 1] += starts[j];
    *total = starts[columns];
    row_name *names = SP_NEW(pool, row_name, *total);
    for (uint32_t s = 0; s < count; s++)
        for (uint32_t i = 0; i < sets[s].design->rows; i++)
            names[starts[sp_design_first(sets[s].design, i)]++] = (row_name){s, i};
    return names;
}

/* Rotates a row that starts at column `first` into the triangle, leaving it all zeros. */
static void absorb(sp_band_qr *qr, size_t first, double *row, double *values) {
    size_t length = SP_MIN(qr->factor.bandwidth + 1, qr->factor.size - first);
    for (size_t k = 0; k < length; k++) {
        double *kept = sp_symmetric_at(&qr->factor, first + k, first + k);
        if (fabs(row[k]) > 1e-150) { /* so that its square does not vanish */
            double inverse = 1 / sqrt(kept[0] * kept[0] + row[k] * row[k]);
            double cosine = kept[0] * inverse, sine = row[k] * inverse;
            sp_rotate(kept, row + k, length - k, cosine, sine);
            sp_rotate(qr->rhs + (first + k) * qr->width, values, qr->width, cosine, sine);
        }
        row[k] = 0;
    }
    for (size_t c = 0; c < qr->width; c++)
        qr->leftover += values[c] * values[c];
}

static void add_row(sp_band_qr *qr, const sp_equations *set, size_t index, const bool *held,
                    double *row, double *values) {
    const sp_design *design = set->design;
    size_t first = sp_design_first(design, index), width = qr->width;
    double root = sqrt(set->weight * (set->weights ? set->weights[index] : 1));
    for (size_t at = index * design->per_row; at < (index + 1) * design->per_row; at++)
        if (!held || !held[design->places[at]])
            row[design->places[at] - first] += root * design->entries[at];
    for (size_t c = 0; c < width; c++)
        values[c] = set->values ? root * set->values[index * width + c] : 0;
    absorb(qr, first, row, values);
}

bool sp_band_qr_of(sp_context *cx, const sp_equations *sets, size_t count, size_t width,
                   const bool *held, sp_band_qr *qr) {
    size_t columns = sets[0].design->columns, bandwidth = 0, total;
    for (size_t s = 0; s < count; s++) {
        size_t own = sp_design_bandwidth(sets[s].design);
        bandwidth = SP_MAX(bandwidth, own);
    }
    *qr = (sp_band_qr){.factor = sp_symmetric_new(cx->pool, columns, bandwidth),
                       .width = width,
                       .rhs = SP_NEW(cx->pool, double, columns *width)};
    sp_pool *scratch = sp_pool_child(cx->pool);
    const row_name *names = sorted_rows(scratch, sets, count, &total);
    double *row = SP_NEW(scratch, double, bandwidth + 1), *values = SP_NEW(scratch, double, width);
    for (size_t i = 0; i < total; i++) {
        if (i % 1024 == 0 && !sp_may_continue(cx))
            return false;
        add_row(qr, &sets[names[i].set], names[i].row, held, row, values);
    }
    for (size_t j = 0; held && j < columns; j++)
        if (held[j])
            *sp_symmetric_at(&qr->factor, j, j) = 1;
    sp_pool_free(scratch);
    return true;
}

sp_design sp_band_qr_rows(sp_pool *pool, const sp_band_qr *qr) {
    size_t size = qr->factor.size, per_row = qr->factor.bandwidth + 1;
    sp_design rows = sp_design_new(pool, size, size, per_row);
    memcpy(rows.entries, qr->factor.entries, size * per_row * sizeof(double));
    for (size_t i = 0; i < size; i++)
        for (size_t k = 0; k < per_row; k++)
            rows.places[i * per_row + k] = (uint32_t)SP_MIN(i + k, size - 1);
    return rows;
}

void sp_band_qr_solve(const sp_band_qr *qr, double *x) {
    size_t size = qr->factor.size, width = qr->width;
    for (size_t i = size; i-- > 0;) {
        const double *row = sp_symmetric_at(&qr->factor, i, i);
        for (size_t c = 0; c < width; c++) {
            double rest = qr->rhs[i * width + c];
            for (size_t k = 1; k <= qr->factor.bandwidth && i + k < size; k++)
                rest -= row[k] * x[(i + k) * width + c];
            x[i * width + c] = rest / row[0];
        }
    }
}

double sp_band_qr_trace(sp_pool *pool, const sp_band_qr *qr, const sp_symmetric *matrix) {
    sp_symmetric inverse = sp_inverse_in_band(pool, &qr->factor);
    return sp_trace_of_product(&inverse, matrix);
}
