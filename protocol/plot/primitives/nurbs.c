#include "protocol/nurbs/refine.h"
#include "protocol/plot/primitive.h"

/* The knots of a polyline that is a graph are its x values, so they need not be stored. */
static bool knots_follow_from_x(const sp_object *object) {
    return object->graph && object->curve.degree == 1;
}

static double *knots_from_x(sp_pool *pool, const sp_curve *curve) {
    double *knots = sp_resize(pool, NULL, curve->count + 2, sizeof(double));
    for (size_t i = 0; i < curve->count; i++)
        knots[i + 1] = curve->points[i * curve->dimension];
    knots[0] = knots[1];
    knots[curve->count + 1] = knots[curve->count];
    return knots;
}

static bool clamp(sp_context *cx, sp_curve *curve) {
    *curve = sp_curve_clamp(cx->pool, curve);
    if (!sp_all_within_limit(curve->points, curve->count * curve->dimension))
        return sp_fail(cx, SP_INVALID,
                       "the curve overflows when its knots are clamped; give clamped ones");
    sp_warn(cx, "a curve with unclamped knots is stored as the same curve on clamped ones");
    return true;
}

static bool decode_knots(sp_context *cx, sp_value given, sp_object *object) {
    sp_curve *curve = &object->curve;
    if (sp_is_nil(given) && knots_follow_from_x(object)) {
        curve->knots = knots_from_x(cx->pool, curve);
        return sp_check_knot_order(cx, curve->knots, 1, curve->count);
    }
    return sp_read_knots(cx, given, curve->degree, curve->count, &curve->knots) &&
           (sp_knots_clamped(curve->knots, curve->degree, curve->count) || clamp(cx, curve));
}

static bool decode(sp_context *cx, sp_value map, sp_object *object) {
    sp_curve *curve = &object->curve;
    sp_points points;
    sp_numbers weights;
    if (!sp_read_count(cx, sp_get(map, "degree"), 1, SP_MAX_DEGREE, &curve->degree))
        return sp_fail_in(cx, "degree");
    if (!sp_read_points(cx, sp_get(map, "points"), &object->dimension, &points))
        return sp_fail_in(cx, "points");
    if (points.count <= curve->degree) {
        sp_set_error(
            cx, SP_INVALID,
            "degree %zu needs at least %zu control points, not %zu; add points or lower the degree",
            curve->degree, curve->degree + 1, points.count);
        return sp_fail_in(cx, "points");
    }
    curve->count = points.count;
    curve->points = points.points;
    curve->dimension = object->dimension;
    object->graph = sp_is_true(sp_get(map, "graph"));
    if (!sp_is_nil(sp_get(map, "weights")) &&
        !(sp_read_numbers(cx, sp_get(map, "weights"), SP_ALL_FINITE, &weights) &&
          sp_take_weights(cx, weights, curve->count, &curve->weights)))
        return sp_fail_in(cx, "weights");
    return decode_knots(cx, sp_get(map, "knots"), object) || sp_fail_in(cx, "knots");
}

static void encode(sp_pool *pool, const sp_object *object, bool compact, sp_value *map) {
    const sp_curve *curve = &object->curve;
    if (object->graph)
        sp_map_set(pool, map, "graph", sp_bool(true));
    sp_map_set(pool, map, "degree", sp_count(curve->degree));
    if (!compact || !knots_follow_from_x(object))
        sp_map_set(pool, map, "knots",
                   sp_numbers_value(pool, curve->knots, sp_curve_knot_count(curve), compact));
    sp_map_set(pool, map, "points",
               sp_rows_value(pool, curve->points, curve->count, curve->dimension, compact));
    if (curve->weights)
        sp_map_set(pool, map, "weights",
                   sp_numbers_value(pool, curve->weights, curve->count, compact));
}

/* What is drawn beside the curve must be in sight too. A comb's teeth are measured on the page, so
 * they get a share of the curve's size. */
static void extend_bounds(const sp_object *object, const sp_box *window, sp_box *bounds) {
    const double comb_room = 0.18;
    const sp_curve *curve = &object->curve;
    sp_box own = sp_box_empty();
    sp_curve_extend_bounds(curve, window, &own);
    double room = sp_option_on(object->style, "curvature_comb") ? comb_room : 0;
    for (size_t c = 0; c < curve->dimension && own.axis[c].low <= own.axis[c].high; c++) {
        double margin = object->graph && c == 0 ? 0 : room * sp_width(own.axis[c]);
        sp_range_include(&bounds->axis[c], own.axis[c].low - margin);
        sp_range_include(&bounds->axis[c], own.axis[c].high + margin);
    }
    if (sp_option_on(object->style, "control_polygon"))
        sp_points_extend_bounds(curve->points, curve->count, curve->dimension, window, bounds);
}

const sp_primitive_kind sp_nurbs_kind = {.word = "nurbs",
                                         .keys = "degree|knots|points|weights|graph",
                                         .decode = decode,
                                         .encode = encode,
                                         .extend_bounds = extend_bounds};
