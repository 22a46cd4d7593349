#include "server/numeric/knots.h"

#include "protocol/base/number.h"
#include "protocol/nurbs/refine.h"

#include <math.h>
#include <string.h>

/* The `count` interior knots are sorted and lie strictly inside the domain. */
static sp_curve on_knots(sp_pool *pool, size_t degree, size_t dimension, sp_range domain,
                         const double *interior, size_t count) {
    sp_curve curve = sp_curve_new(pool, degree, count + degree + 1, dimension);
    for (size_t i = 0; i <= degree; i++) {
        curve.knots[i] = domain.low;
        curve.knots[curve.count + i] = domain.high;
    }
    if (count)
        memcpy(curve.knots + degree + 1, interior, count * sizeof *interior);
    return curve;
}

sp_curve sp_curve_on_even_knots(sp_pool *pool, size_t degree, size_t dimension, sp_range domain,
                                size_t segments) {
    double *interior = SP_NEW(pool, double, segments), last = domain.low;
    size_t count = 0;
    for (size_t i = 1; i < segments; i++) {
        double knot = domain.low + sp_width(domain) * (double)i / (double)segments;
        if (knot > last && knot < domain.high)
            last = interior[count++] = knot;
    }
    return on_knots(pool, degree, dimension, domain, interior, count);
}

bool sp_curve_on_given_knots(sp_context *cx, sp_numbers given, size_t degree, size_t width,
                             sp_range domain, sp_curve *curve) {
    double *interior = SP_NEW(cx->pool, double, given.count);
    size_t count = 0;
    for (size_t i = 0; i < given.count; i++) {
        double knot = given.items[i];
        if (i > 0 && knot < given.items[i - 1])
            return sp_fail(cx, SP_USAGE, "knots must not decrease, but %s follows %s",
                           sp_number_text(knot).text, sp_number_text(given.items[i - 1]).text);
        if (knot < domain.low || knot > domain.high)
            sp_warn(cx, "knots outside the data's range %s..%s are left out",
                    sp_number_text(domain.low).text, sp_number_text(domain.high).text);
        if (knot <= domain.low || knot >= domain.high)
            continue;
        if (count >= degree && interior[count - degree] == knot)
            return sp_fail(cx, SP_USAGE,
                           "the knot %s may stand at most as often as the degree, %zu",
                           sp_number_text(knot).text, degree);
        interior[count++] = knot;
    }
    *curve = on_knots(cx->pool, degree, width, domain, interior, count);
    return true;
}

sp_curve sp_with_periodic_knots(sp_pool *pool, sp_curve curve) {
    size_t degree = curve.degree, spans = curve.count - degree;
    sp_range domain = sp_curve_domain(&curve);
    curve.knots = sp_copy(pool, curve.knots, sp_curve_knot_count(&curve), sizeof(double));
    for (size_t k = 1; k <= degree; k++) {
        curve.knots[degree - k] = curve.knots[degree - k + spans] - sp_width(domain);
        curve.knots[curve.count + k] = curve.knots[degree + k] + sp_width(domain);
    }
    return curve;
}

bool sp_insert_given_knots(sp_context *cx, sp_numbers knots, bool piece, sp_curve *curve) {
    if (knots.count == 0)
        return true;
    sp_range domain = sp_curve_domain(curve);
    size_t count = 0;
    double previous = -INFINITY;
    for (size_t i = 0; i < knots.count; i++) {
        double knot = knots.items[i];
        if (knot < previous)
            return sp_fail(cx, SP_USAGE, "--insert-knots must not decrease; sort them");
        previous = knot;
        size_t span = sp_find_span(curve->knots, curve->degree, curve->count, knot), standing = 0;
        for (size_t k = 0; k < curve->degree; k++)
            standing += (size_t)(curve->knots[span - k] == knot) +
                        (k < count && knots.items[count - 1 - k] == knot);
        if (knot > domain.low && knot < domain.high && standing < curve->degree)
            knots.items[count++] = knot;
    }
    if (count < knots.count && !piece)
        sp_warn(cx, "knots that lie outside the curve, or would stand more often than its degree, "
                    "are not inserted");
    if (count)
        *curve = sp_curve_insert_knots(cx->pool, curve, knots.items, count);
    return true;
}
