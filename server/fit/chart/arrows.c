/* A field of vectors. Each arrow is centred on its row, so those no longer than the spacing never
 * meet. */
#include "server/fit/chart/sample.h"
#include "server/fit/chart/series.h"
#include "server/numeric/values.h"

#include <math.h>

/* The longest arrow, as a share of the spacing; the spacing of a lone row, as a share of the plot.
 */
static const double LONGEST = 0.9, LONE = 0.3;

enum {
    MOST_ARROWS = 100000,
    PROBES = 101
};

/* The median distance from a row to its nearest neighbour, in shares of the extents. */
static double spacing_of(sp_pool *pool, const sp_chart_series *s, const double extent[2]) {
    size_t count = SP_MIN(s->count, (size_t)PROBES);
    double nearest[PROBES];
    for (size_t i = 0; i < count; i++) {
        size_t probe = i * s->count / count;
        nearest[i] = LONE * LONE;
        for (size_t row = 0; row < s->count; row++) {
            double dx = (s->x[row] - s->x[probe]) / extent[0],
                   dy = (s->y[row] - s->y[probe]) / extent[1], square = dx * dx + dy * dy;
            nearest[i] = square > 0 && square < nearest[i] ? square : nearest[i];
        }
    }
    return sqrt(sp_quantile(sp_sorted_copy(pool, nearest, count, false), 0.5));
}

/* Infinite if all vectors are zero. */
static double suitable_scale(sp_pool *pool, const sp_chart_series *s) {
    double width = sp_width(sp_range_of(s->x, s->count, 1)),
           height = sp_width(sp_range_of(s->y, s->count, 1)),
           either = fmax(width, height) > 0 ? fmax(width, height) : 1, longest = 0;
    const double extent[] = {width > 0 ? width : either, height > 0 ? height : either};
    for (size_t row = 0; row < s->count; row++)
        longest =
            fmax(longest, hypot(s->vectors[0][row] / extent[0], s->vectors[1][row] / extent[1]));
    return LONGEST * spacing_of(pool, s, extent) / longest;
}

static bool check_field(sp_context *cx, const sp_chart_series *s) {
    if (!s->vectors[0] || !s->vectors[1])
        return sp_fail(
            cx, SP_USAGE,
            "--style arrows needs the columns x, y, u and v; name the last two with --vectors U,V");
    if (s->log_places || s->log_heights)
        return sp_fail(
            cx, SP_USAGE,
            "an arrow has no one direction on a logarithmic axis; plot the logarithms instead");
    return s->count <= MOST_ARROWS ||
           sp_fail(cx, SP_LIMIT, "%zu arrows could not be told apart; give at most %d rows",
                   s->count, MOST_ARROWS);
}

/* All series have one scale, so that their lengths can be compared. */
bool sp_make_arrows(sp_context *cx, sp_chart *chart) {
    double common = INFINITY;
    for (size_t i = 0; i < chart->count; i++) {
        if (!sp_may_continue(cx) || !check_field(cx, &chart->series[chart->culprit = i]))
            return false;
        common = fmin(common, suitable_scale(cx->pool, &chart->series[i]));
    }
    for (const sp_chart_series *s = chart->series; s < chart->series + chart->count; s++) {
        double scale = sp_option_given(s->source->fit, "arrow_scale")
                           ? sp_option_number(s->source->fit, "arrow_scale")
                       : isfinite(common) ? common
                                          : 1;
        sp_polygons arrows = {0};
        for (size_t row = 0; row < s->count; row++) {
            double dx = scale * s->vectors[0][row] / 2, dy = scale * s->vectors[1][row] / 2;
            sp_add_shape(cx->pool, s, &arrows,
                         (double[]){s->x[row] - dx, s->y[row] - dy, s->x[row] + dx, s->y[row] + dy},
                         2);
        }
        sp_object object = sp_shapes_object(s, arrows, "arrows", 1);
        object.report = sp_chart_report(cx->pool, "arrows", s->count);
        sp_map_set(cx->pool, &object.report, "scale", sp_real(scale));
        sp_source_add(s->source, object);
    }
    return true;
}
