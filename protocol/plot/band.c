#include "protocol/plot/band.h"

/* Some for each pixel of both edges. */
enum {
    OUTLINE_POINTS = 4000
};

bool sp_is_band(const sp_object *object) {
    return object->type == SP_NURBS && sp_is_word(sp_get(object->report, "method"), "band");
}

sp_object sp_band_as_polygon(sp_pool *pool, const sp_object *object) {
    if (!sp_is_band(object))
        return *object;
    const sp_curve *curve = &object->curve;
    size_t spans = 0;
    for (size_t span = curve->degree; span < curve->count; span++)
        spans += curve->knots[span] < curve->knots[span + 1];
    size_t steps = 1 + OUTLINE_POINTS / SP_MAX(spans, (size_t)1);
    sp_points *outline = SP_NEW(pool, sp_points, 1);
    outline->points = SP_NEW(pool, double, (spans * steps * curve->dimension));
    for (size_t span = curve->degree; span < curve->count; span++) {
        double start = curve->knots[span], length = curve->knots[span + 1] - start;
        for (size_t k = 0; k < steps && length > 0; k++)
            sp_curve_point_on(curve, span, start + length * ((double)k / (double)steps),
                              outline->points + curve->dimension * outline->count++);
    }
    sp_object polygon = *object;
    polygon.type = SP_POLYGONS;
    polygon.polygons = (sp_polygons){1, outline};
    polygon.report = sp_nil();
    polygon.style = (sp_options){0};
    for (size_t i = 0; i < sp_length(object->style.map); i++)
        if (!sp_same(sp_option_name_at(object->style, i), "style"))
            sp_options_set(pool, &polygon.style, sp_option_name_at(object->style, i),
                           sp_value_at(object->style.map, i));
    return polygon;
}

sp_plot *sp_with_polygon_bands(sp_pool *pool, const sp_plot *plot) {
    sp_plot *copy = sp_copy(pool, plot, 1, sizeof *plot);
    copy->objects = SP_NEW(pool, sp_object, plot->count);
    for (size_t i = 0; i < plot->count; i++)
        copy->objects[i] = sp_band_as_polygon(pool, &plot->objects[i]);
    return copy;
}
