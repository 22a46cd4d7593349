#include "server/fit/inspection.h"

#include "server/numeric/values.h"

#include <float.h>
#include <math.h>

enum {
    PLACES_A_SPAN = 8,
    FIRST_ROWS = 1000
};

/* A shape is broken by more than this share of the rows' range, beside rounding. */
static const double SHAPE_SLACK = 1e-6;

static double place_in(const sp_curve *curve, size_t span, size_t k) {
    double from = curve->knots[span], to = curve->knots[span + 1];
    return k == PLACES_A_SPAN ? to : from + (to - from) * ((double)k / PLACES_A_SPAN);
}

/* Rows that are all alike have no size to swing by, so their own rounding stands in for one. */
static double beyond(sp_range box, double value) {
    double size = fmax(sp_width(box), 1e-9 * sp_magnitude(box));
    return size > 0 ? fmax(box.low - value, value - box.high) / size : 0;
}

/* A span lies within its control points, so only one with such a point far out is evaluated. */
static double swing_along(const sp_curve *curve, size_t c, sp_range box, double least) {
    double swing = 0, point[3], room = least * sp_width(box);
    for (size_t i = 0, span = curve->degree; i < curve->count; i++) {
        double control = curve->points[i * curve->dimension + c];
        if (control >= box.low - room && control <= box.high + room)
            continue;
        for (span = SP_MAX(span, i); span <= i + curve->degree && span < curve->count; span++)
            for (size_t k = 0; k <= PLACES_A_SPAN && curve->knots[span] < curve->knots[span + 1];
                 k++) {
                sp_curve_point_on(curve, span, place_in(curve, span, k), point);
                swing = fmax(swing, beyond(box, point[c]));
            }
    }
    return swing;
}

double sp_overshoot_of(const sp_samples *samples, const sp_curve *curve, double least) {
    size_t width = samples->width, step = samples->count / FIRST_ROWS + 1;
    double swing = 0;
    for (size_t c = 0; c < width; c++) {
        /* The box around some of the rows is smaller, and nearly always large enough. */
        const double *values = samples->values + c;
        size_t own = curve->dimension - width + c;
        double found = swing_along(curve, own,
                                   sp_range_of(values, samples->count / step, step * width), least);
        if (found > least && step > 1)
            found = swing_along(curve, own, sp_range_of(values, samples->count, width), least);
        swing = fmax(swing, found);
    }
    return swing;
}

/* How far values times `sign` ever fall below an earlier one. */
static double largest_fall(const double *y, size_t count, double sign) {
    double highest = -INFINITY, fall = 0;
    for (size_t i = 0; i < count; i++) {
        highest = fmax(highest, sign * y[i]);
        fall = fmax(fall, highest - sign * y[i]);
    }
    return fall;
}

static double above_chord(const double *x, const double *y, size_t from, size_t at, size_t to) {
    return y[at] - y[from] - (y[to] - y[from]) * ((x[at] - x[from]) / (x[to] - x[from]));
}

/* How far values times `sign` rise above their lower convex hull. */
static double largest_bulge(sp_pool *pool, const double *x, const double *y, size_t count,
                            double sign) {
    size_t *hull = SP_NEW(pool, size_t, count), corners = 0;
    for (size_t i = 0; i < count; i++) {
        while (corners > 1 &&
               sign * above_chord(x, y, hull[corners - 2], hull[corners - 1], i) >= 0)
            corners--;
        hull[corners++] = i;
    }
    double bulge = 0;
    for (size_t k = 1; k < corners; k++)
        for (size_t i = hull[k - 1] + 1; i < hull[k]; i++)
            bulge = fmax(bulge, sign * above_chord(x, y, hull[k - 1], i, hull[k]));
    return bulge;
}

unsigned sp_broken_shapes(sp_pool *pool, const sp_samples *samples, const sp_curve *graph,
                          unsigned shapes) {
    sp_pool *scratch = sp_pool_child(pool);
    size_t count = 0, room = (PLACES_A_SPAN + 1) * graph->count;
    double *x = SP_NEW(scratch, double, room), *y = SP_NEW(scratch, double, room), point[2];
    for (size_t span = graph->degree; span < graph->count; span++)
        for (size_t k = 0; k <= PLACES_A_SPAN && graph->knots[span] < graph->knots[span + 1]; k++) {
            x[count] = place_in(graph, span, k);
            sp_curve_point_on(graph, span, x[count], point);
            y[count] = point[graph->dimension - 1];
            count += count == 0 || x[count] > x[count - 1];
        }
    sp_range heights = sp_range_of(y, count, 1),
             rows = sp_range_of(samples->values, samples->count, 1);
    double slack = SHAPE_SLACK * sp_width(rows) +
                   64 * DBL_EPSILON * fmax(sp_magnitude(heights), sp_magnitude(rows));
    unsigned broken = heights.low < -slack ? SP_POSITIVE : 0;
    if (shapes & (SP_INCREASING | SP_DECREASING | SP_MONOTONE)) {
        broken |= largest_fall(y, count, 1) > slack ? SP_INCREASING : 0;
        broken |= largest_fall(y, count, -1) > slack ? SP_DECREASING : 0;
        broken |= (broken & SP_INCREASING) && (broken & SP_DECREASING) ? SP_MONOTONE : 0;
    }
    if (shapes & (SP_CONVEX | SP_CONCAVE) &&
        largest_bulge(scratch, x, y, count, shapes & SP_CONVEX ? 1 : -1) > slack)
        broken |= SP_CONVEX | SP_CONCAVE;
    sp_pool_free(scratch);
    return broken & shapes;
}
