#include "server/fit/function/bulk.h"

static sp_range fenced(sp_range range, sp_range core, double distance) {
    return distance > 1e-9 * sp_magnitude(core)
               ? sp_overlap(range, (sp_range){core.low - distance, core.high + distance})
               : range;
}

sp_range sp_bulk_of(const double *values, size_t count, double tail) {
    if (count == 0)
        return (sp_range){INFINITY, -INFINITY};
    size_t left_out = (size_t)(tail * (double)count);
    sp_range bulk = {values[left_out], values[count - 1 - left_out]};
    sp_range half = {values[count / 4], values[count - 1 - count / 4]};
    double median = values[count / 2], deviation = INFINITY;
    for (size_t first = 0; first + count / 2 < count; first++)
        deviation =
            fmin(deviation, fmax(median - values[first], values[first + count / 2] - median));
    return fenced(fenced(bulk, half, 4 * sp_width(half)), sp_exactly(median), 30 * deviation);
}
