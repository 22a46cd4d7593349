#include "server/fit/curve/interpolation/sites.h"

static double midway(const double *pair) {
    return pair[0] + (pair[1] - pair[0]) / 2;
}

sp_curve sp_curve_on_sites(sp_pool *pool, size_t degree, size_t dimension, const double *sites,
                           size_t count, size_t dropped) {
    size_t interior = count - 1 - degree % 2 - 2 * dropped;
    sp_curve curve = sp_curve_new(pool, degree, interior + degree + 1, dimension);
    for (size_t i = 0; i <= degree; i++) {
        curve.knots[i] = sites[0];
        curve.knots[curve.count + i] = sites[count - 1];
    }
    for (size_t i = 0; i < interior; i++)
        curve.knots[degree + 1 + i] =
            degree % 2 ? sites[dropped + i + 1] : midway(sites + dropped + i);
    return curve;
}

sp_curve sp_periodic_curve_on_sites(sp_pool *pool, size_t degree, size_t dimension,
                                    const double *sites, size_t count) {
    size_t spans = count - 1, first = degree + 1;
    /* With knots midway, the sites begin and end in the middle of the same span. */
    sp_curve curve = sp_curve_new(pool, degree, spans + degree + 1 - degree % 2, dimension);
    double *knots = curve.knots, period = sites[spans] - sites[0];
    for (size_t i = 0; i < spans; i++)
        knots[first + i] = degree % 2 ? sites[i + 1] : midway(sites + i);
    for (size_t i = first + spans; i < sp_curve_knot_count(&curve); i++)
        knots[i] = knots[i - spans] + period;
    for (size_t i = first; i-- > 0;)
        knots[i] = i == degree && degree % 2 ? sites[0] : knots[i + spans] - period;
    return curve;
}
