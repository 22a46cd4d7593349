#include "server/numeric/values.h"

#include <math.h>

double *sp_even_values(sp_pool *pool, sp_range range, size_t count) {
    double *values = SP_NEW(pool, double, count);
    for (size_t i = 0; i < count; i++)
        values[i] = sp_even_place(range, i, count);
    return values;
}

sp_range sp_range_of(const double *values, size_t count, size_t stride) {
    double low = INFINITY, high = -INFINITY;
    for (size_t i = 0; i < count; i++) {
        low = SP_MIN(values[i * stride], low);
        high = SP_MAX(values[i * stride], high);
    }
    return (sp_range){low, high};
}

double sp_even_place(sp_range range, size_t index, size_t count) {
    return index + 1 == count ? range.high
                              : range.low + sp_width(range) * (double)index / (double)(count - 1);
}
