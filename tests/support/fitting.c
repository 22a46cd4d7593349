#include "tests/support/fitting.h"

#include "protocol/plot/codec.h"
#include "server/fit/assembly/structure.h"
#include "tests/support/support.h"

bool try_fit(sp_value structure, sp_plot *plot) {
    sp_value fitted;
    cx->warning_count = 0;
    return sp_fit_structure(cx, structure, "0123456789abcdef", &fitted) &&
           sp_plot_decode(cx, fitted, plot);
}

static sp_plot fit_one(sp_value object) {
    sp_value structure = sp_map();
    sp_plot plot = {0};
    sp_map_set(cx->pool, &structure, "objects", SP_LIST(cx->pool, object));
    assert_ok(try_fit(structure, &plot));
    return plot;
}

sp_plot fit_object(const char *object) {
    return fit_one(json(object));
}

sp_plot fit_columns(const double *x, const double *y, size_t count, const char *options) {
    sp_value object = json(sp_format(cx->pool, "{'type': 'samples', 'fit': %s}", options));
    sp_map_set(cx->pool, &object, "x", sp_numbers_value(cx->pool, x, count, true));
    sp_map_set(cx->pool, &object, "y", sp_numbers_value(cx->pool, y, count, true));
    return fit_one(object);
}

double curve_at(const sp_curve *curve, double u, size_t order, size_t coordinate) {
    double rows[(SP_MAX_DERIVATIVE + 1) * 3];
    sp_curve_derivatives(curve, sp_find_span(curve->knots, curve->degree, curve->count, u), u,
                         order, rows);
    return rows[order * curve->dimension + coordinate];
}
