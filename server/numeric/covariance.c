#include "server/numeric/covariance.h"

#include "protocol/base/read.h"

#include <math.h>

double sp_standard_error(const sp_covariance *covariance, size_t span, const double *factors) {
    size_t order = covariance->degree + 1;
    const double *rows = covariance->entries + (span - covariance->degree) * order;
    double unit = 0, variance = 0;
    for (size_t i = 0; i < order; i++)
        unit = fmax(unit, fabs(factors[i]));
    for (size_t i = 0; i < order && unit > 0; i++)
        for (size_t k = 0; i + k < order; k++)
            variance +=
                (k ? 2 : 1) * (factors[i] / unit) * (factors[i + k] / unit) * rows[i * order + k];
    return covariance->scale * sqrt(variance < 0 ? 0 : variance) * unit;
}

sp_value sp_covariance_encode(sp_pool *pool, const sp_covariance *covariance) {
    size_t order = covariance->degree + 1;
    sp_value map = sp_map();
    sp_map_set(pool, &map, "degree", sp_count(covariance->degree));
    sp_map_set(pool, &map, "knots",
               sp_numbers_value(pool, covariance->knots, covariance->count + order, false));
    sp_map_set(pool, &map, "scale", sp_real(covariance->scale));
    sp_map_set(pool, &map, "entries",
               sp_numbers_value(pool, covariance->entries, covariance->count * order, false));
    return map;
}

static bool is_basis(sp_numbers knots, size_t degree) {
    for (size_t i = 1; i < knots.count; i++)
        if (knots.items[i] < knots.items[i - 1])
            return false;
    return knots.count >= 2 * (degree + 1) &&
           knots.items[degree] < knots.items[knots.count - degree - 1];
}

static bool decode(sp_context *cx, sp_value map, sp_covariance *covariance) {
    sp_numbers knots, entries;
    size_t degree;
    double scale;
    if (!sp_read_count(cx, sp_get(map, "degree"), 1, SP_MAX_FIT_DEGREE, &degree) ||
        !sp_read_number(cx, sp_get(map, "scale"), &scale) ||
        !sp_read_numbers(cx, sp_get(map, "knots"), SP_ALL_FINITE, &knots) ||
        !sp_read_numbers(cx, sp_get(map, "entries"), SP_ALL_FINITE, &entries) ||
        !is_basis(knots, degree))
        return false;
    *covariance =
        (sp_covariance){degree, knots.count - degree - 1, knots.items, entries.items, scale};
    return scale >= 0 && entries.count == covariance->count * (degree + 1);
}

bool sp_covariance_decode(sp_context *cx, sp_value map, sp_covariance *covariance) {
    *covariance = (sp_covariance){0};
    if (sp_is_nil(map) || decode(cx, map, covariance))
        return true;
    sp_clear_error(cx);
    return sp_fail(cx, SP_INVALID,
                   "a curve's \"covariance\" is not as --confidence stores it; fit the rows again");
}
