#include "server/fit/series/shading.h"

#include "server/fit/outline/join.h"
#include "server/fit/source.h"

#include <string.h>

sp_points sp_band_polygon(sp_pool *pool, const sp_rows *rows, size_t first, size_t count) {
    sp_points outline = {2 * count, SP_NEW(pool, double, 4 * count)};
    for (size_t i = 0; i < count; i++) {
        double *low = outline.points + 2 * i, *high = outline.points + 2 * (2 * count - 1 - i);
        low[0] = high[0] = rows->coordinate[0][first + i];
        low[1] = rows->coordinate[1][first + i];
        high[1] = rows->coordinate[2][first + i];
    }
    return outline;
}

/* The control points and weights backwards, on the same knots. */
static sp_curve reversed(sp_pool *pool, const sp_curve *curve) {
    sp_curve back = sp_curve_copy(pool, curve);
    for (size_t i = 0, k = curve->count - 1; i < curve->count; i++, k--) {
        memcpy(back.points + 2 * i, curve->points + 2 * k, 2 * sizeof(double));
        if (curve->weights)
            back.weights[i] = curve->weights[k];
    }
    return back;
}

/* The line from the end of one edge to the start of the other. */
static sp_curve side(sp_pool *pool, const sp_curve *from, const sp_curve *to) {
    sp_curve line = sp_curve_new(pool, 1, 2, 2);
    memcpy(line.points, from->points + 2 * (from->count - 1), 2 * sizeof(double));
    memcpy(line.points + 2, to->points, 2 * sizeof(double));
    return line;
}

/* Bézier spans keep their shape on any knots, and whole numbers cannot be rounded together as x
 * values laid end to end could. Returns the last knot. */
static double number_spans(sp_curve *curve, double start) {
    size_t spans = (curve->count - 1) / curve->degree;
    for (size_t i = 0; i < sp_curve_knot_count(curve); i++) {
        size_t joint = i == 0 ? 0 : SP_MIN((i - 1) / curve->degree, spans);
        curve->knots[i] = start + (double)joint;
    }
    return start + (double)spans;
}

sp_object sp_band_between(sp_pool *pool, sp_object model, sp_curve low, sp_curve high) {
    sp_pool *scratch = sp_pool_child(pool);
    sp_curve back = reversed(scratch, &high);
    sp_curve pieces[] = {low, side(scratch, &low, &back), back, side(scratch, &back, &low)};
    double knot = 0;
    for (size_t i = 0; i < SP_COUNT(pieces); i++)
        knot = number_spans(&pieces[i], knot);
    sp_curve outline = sp_join_curves(scratch, pieces, SP_COUNT(pieces));
    model.type = SP_NURBS;
    model.curve = sp_curve_copy(pool, &outline);
    sp_pool_free(scratch);
    model.report = sp_fit_report(pool, "band", model.curve.count, 0, 0);
    sp_options fill = {0};
    sp_options_set(pool, &fill, "style", sp_str("fill"));
    model.style = sp_options_merge(pool, model.style, fill);
    return model;
}
