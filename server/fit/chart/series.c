#include "server/fit/chart/series.h"

void sp_add_shape(sp_pool *pool, const sp_chart_series *series, sp_polygons *shapes,
                  const double *pairs, size_t count) {
    sp_points shape = {count, SP_NEW(pool, double, 2 * count)};
    for (size_t i = 0; i < 2 * count; i++)
        shape.points[i ^ series->horizontal] = pairs[i];
    SP_APPEND(pool, shapes->outlines, shapes->count, shape);
}

void sp_add_rectangle(sp_pool *pool, const sp_chart_series *series, sp_polygons *shapes,
                      sp_range places, sp_range heights) {
    const double corners[] = {places.low,  heights.low,  places.high, heights.low,
                              places.high, heights.high, places.low,  heights.high};
    sp_add_shape(pool, series, shapes, corners, 4);
}

sp_object sp_shapes_object(const sp_chart_series *series, sp_polygons shapes, const char *style,
                           double opacity) {
    sp_pool *pool = series->source->plot_pool;
    sp_object object = {.type = SP_POLYGONS, .dimension = 2, .polygons = shapes};
    sp_options_set(pool, &object.style, "style", sp_str(style));
    if (opacity < 1 && !sp_option_given(series->source->style, "opacity"))
        sp_options_set(pool, &object.style, "opacity", sp_real(opacity));
    return object;
}

sp_object sp_markers_object(const sp_chart_series *series, sp_polygons shapes) {
    sp_pool *pool = series->source->plot_pool;
    sp_object object = {.type = SP_POINTS,
                        .dimension = 2,
                        .points = {shapes.count, SP_NEW(pool, double, 2 * shapes.count)}};
    for (size_t i = 0; i < 2 * shapes.count; i++)
        object.points.points[i] = shapes.outlines[i / 2].points[i % 2];
    sp_options_set(pool, &object.style, "style", sp_str("points"));
    return object;
}

sp_value sp_chart_report(sp_pool *pool, const char *method, size_t rows) {
    sp_value report = sp_fit_report(pool, method, 0, 0, 0);
    sp_map_set(pool, &report, "rows", sp_count(rows));
    return report;
}
