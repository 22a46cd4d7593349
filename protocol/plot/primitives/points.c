#include "protocol/plot/primitive.h"

static bool decode_values(sp_context *cx, sp_value map, const char *key, size_t count,
                          double **values) {
    sp_numbers numbers;
    if (sp_is_nil(sp_get(map, key)))
        return true;
    if (!sp_read_numbers(cx, sp_get(map, key), SP_ALL_FINITE, &numbers))
        return sp_fail_in(cx, "%s", key);
    *values = numbers.items;
    if (numbers.count == count)
        return true;
    sp_set_error(cx, SP_INVALID, "%s has %zu value%s for %zu point%s; give one for each", key,
                 numbers.count, sp_plural(numbers.count), count, sp_plural(count));
    return sp_fail_in(cx, "%s", key);
}

static bool decode(sp_context *cx, sp_value map, sp_object *object) {
    sp_value label = sp_get(map, "size_label");
    if (!sp_read_points(cx, sp_get(map, "points"), &object->dimension, &object->points))
        return sp_fail_in(cx, "points");
    size_t count = object->points.count;
    if (!decode_values(cx, map, "color_values", count, &object->color_values) ||
        !decode_values(cx, map, "size_values", count, &object->size_values))
        return false;
    if (object->dimension != 2 && (object->color_values || object->size_values))
        return sp_fail(
            cx, SP_INVALID,
            "color_values and size_values are for points in the plane; leave them out, or z");
    for (size_t i = 0; object->size_values && i < count; i++)
        if (object->size_values[i] < 0) {
            sp_set_error(cx, SP_INVALID, "a size is an area, so it cannot be %g",
                         object->size_values[i]);
            return sp_fail_in(cx, "size_values[%zu]", i);
        }
    return sp_is_nil(label) || sp_read_text(cx, label, &object->size_label) ||
           sp_fail_in(cx, "size_label");
}

static void encode(sp_pool *pool, const sp_object *object, bool compact, sp_value *map) {
    const sp_points *points = &object->points;
    sp_map_set(pool, map, "points",
               sp_rows_value(pool, points->points, points->count, object->dimension, compact));
    if (object->color_values)
        sp_map_set(pool, map, "color_values",
                   sp_numbers_value(pool, object->color_values, points->count, compact));
    if (object->size_values)
        sp_map_set(pool, map, "size_values",
                   sp_numbers_value(pool, object->size_values, points->count, compact));
    if (object->size_values && object->size_label)
        sp_map_set(pool, map, "size_label", sp_str(object->size_label));
}

static void extend_bounds(const sp_object *object, const sp_box *window, sp_box *bounds) {
    sp_points_extend_bounds(object->points.points, object->points.count, object->dimension, window,
                            bounds);
}

const sp_primitive_kind sp_points_kind = {.word = "points",
                                          .keys = "points|color_values|size_values|size_label",
                                          .decode = decode,
                                          .encode = encode,
                                          .extend_bounds = extend_bounds};
