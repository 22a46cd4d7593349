#include "server/numeric/band_inverse.h"

/* The entries follow from one another, last row first. */
sp_symmetric sp_inverse_in_band(sp_pool *pool, const sp_symmetric *factor) {
    size_t size = factor->size;
    sp_symmetric inverse = sp_symmetric_new(pool, size, factor->bandwidth);
    for (size_t i = size; i-- > 0;) {
        const double *row = sp_symmetric_at(factor, i, i);
        size_t last = SP_MIN(i + inverse.bandwidth, size - 1);
        for (size_t j = last + 1; j-- > i;) {
            double sum = j == i ? 1 / row[0] : 0;
            for (size_t k = i + 1; k <= last; k++)
                sum -= row[k - i] * *sp_symmetric_at(&inverse, SP_MAX(j, k), SP_MIN(j, k));
            *sp_symmetric_at(&inverse, j, i) = sum / row[0];
        }
    }
    return inverse;
}

double sp_trace_of_product(const sp_symmetric *wide, const sp_symmetric *narrow) {
    double trace = 0;
    for (size_t i = wide->size; i-- > 0;)
        for (size_t j = SP_MIN(i + narrow->bandwidth, wide->size - 1) + 1; j-- > i;)
            trace +=
                (j == i ? 1 : 2) * *sp_symmetric_at(wide, j, i) * *sp_symmetric_at(narrow, j, i);
    return trace;
}
