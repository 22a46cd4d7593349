#include "client/read/maple/geometry.h"

#include "client/read/maple/text.h"
#include "client/read/words.h"

#include <math.h>

static bool refuse(const sp_maple_object *o, const sp_maple *node, const char *wanted) {
    return sp_fail(o->cx, SP_INVALID, "%s, line %u: %s needs %s, not '%s'; correct it there",
                   o->source, node->line ? node->line : o->call.line, o->call.name, wanted,
                   sp_cell_text(o->cx->pool, node->text, 40));
}

static void set(const sp_maple_object *o, sp_value *map, const char *key, sp_value value) {
    sp_map_set(o->cx->pool, map, key, value);
}

size_t sp_maple_depth(const sp_maple *node) {
    size_t depth = 0;
    for (; node->kind == SP_MAPLE_LIST; node = sp_maple_item(node, 0))
        depth++;
    return depth;
}

/* The first `count` items of a list, which has them. */
static sp_value numbers_of(sp_pool *pool, const sp_maple *list, size_t count) {
    sp_value numbers = sp_list_sized(pool, count);
    for (size_t i = 0; i < count; i++)
        sp_list_items(numbers)[i] = sp_maple_number(pool, &list->items[i]);
    return numbers;
}

static bool is_defined(sp_value point) {
    for (size_t c = 0; c < sp_length(point); c++)
        if (sp_is_nil(sp_item(point, c)))
            return false;
    return true;
}

static sp_value undefined_point(const sp_maple_object *o) {
    return sp_list_sized(o->cx->pool, o->dimension);
}

static bool read_point(const sp_maple_object *o, const sp_maple *node, sp_value *point) {
    if (sp_maple_is_undefined(node)) {
        *point = undefined_point(o);
        return true;
    }
    if (sp_maple_depth(node) != 1 || node->count != o->dimension)
        return refuse(o, node, o->dimension == 2 ? "a point [x, y]" : "a point [x, y, z]");
    *point = numbers_of(o->cx->pool, node, o->dimension);
    return true;
}

/* Appends a list's points; if `defined`, only those without an undefined coordinate. */
static bool add_points(const sp_maple_object *o, const sp_maple *list, bool defined,
                       sp_value *points) {
    if (list->kind != SP_MAPLE_LIST)
        return refuse(o, list, "a list of points");
    for (size_t i = 0; i < list->count; i++) {
        sp_value point;
        if (!read_point(o, &list->items[i], &point))
            return false;
        if (!defined || is_defined(point))
            sp_list_add(o->cx->pool, points, point);
        else
            sp_warn(o->cx, "%s, line %u: %s has undefined points, which are left out", o->source,
                    o->call.line, o->call.name);
    }
    return true;
}

static void finish(const sp_maple_object *o, sp_value *map, const char *type, const char *key,
                   sp_value list) {
    if (sp_length(list) == 0)
        return;
    set(o, map, "type", sp_str(type));
    set(o, map, key, list);
}

static bool convert_curves(const sp_maple_object *o, sp_value *map) {
    sp_value points = sp_list();
    bool any = false;
    for (size_t i = 0; i < o->call.count; i++) {
        if (i > 0)
            sp_list_add(o->cx->pool, &points, undefined_point(o));
        if (!add_points(o, &o->call.items[i], false, &points))
            return false;
    }
    for (size_t i = 0; i < sp_length(points) && !any; i++)
        any = is_defined(sp_item(points, i));
    finish(o, map, "sampled_curve", "points", any ? points : sp_list());
    return true;
}

static bool convert_points(const sp_maple_object *o, sp_value *map) {
    sp_value points = sp_list();
    for (size_t i = 0; i < o->call.count; i++) {
        sp_maple *item = &o->call.items[i],
                 alone = {.kind = SP_MAPLE_LIST, .items = item, .count = 1};
        if (!add_points(o,
                        sp_maple_depth(item) > 1 || (sp_maple_depth(item) == 1 && !item->count)
                            ? item
                            : &alone,
                        true, &points))
            return false;
    }
    finish(o, map, "points", "points", points);
    return true;
}

static bool convert_polygons(const sp_maple_object *o, sp_value *map) {
    sp_value polygons = sp_list();
    for (size_t i = 0; i < o->call.count; i++) {
        const sp_maple *item = &o->call.items[i];
        bool several = sp_maple_depth(item) == 3;
        for (size_t k = 0; k < (several ? item->count : 1); k++) {
            sp_value points = sp_list();
            if (!add_points(o, several ? &item->items[k] : item, true, &points))
                return false;
            if (sp_length(points))
                sp_list_add(o->cx->pool, &polygons, points);
        }
    }
    finish(o, map, "polygons", "polygons", polygons);
    return true;
}

static bool convert_text(const sp_maple_object *o, sp_value *map) {
    sp_value position;
    if (!read_point(o, sp_maple_item(&o->call, 0), &position))
        return false;
    finish(o, map, "text", "position", position);
    set(o, map, "text", sp_str(sp_maple_text(o->cx->pool, sp_maple_item(&o->call, 1))));
    return true;
}

static bool convert_grid(const sp_maple_object *o, sp_value *map) {
    sp_pool *pool = o->cx->pool;
    const sp_maple *heights = sp_maple_item(&o->call, 2);
    sp_value ranges = sp_list(), rows = sp_list();
    for (size_t i = 0; i < 2; i++) {
        const sp_maple *range = sp_maple_item(&o->call, i);
        if (range->kind != SP_MAPLE_RANGE)
            return refuse(o, range, "a range a .. b");
        sp_list_add(pool, &ranges, numbers_of(pool, range, 2));
    }
    if (sp_maple_depth(heights) != 2)
        return refuse(o, heights, "rows of heights");
    for (size_t i = 0; i < heights->count; i++)
        sp_list_add(pool, &rows, numbers_of(pool, &heights->items[i], heights->items[i].count));
    finish(o, map, "matrix", "z", rows);
    set(o, map, "range", ranges);
    return true;
}

static bool convert_mesh(const sp_maple_object *o, sp_value *map) {
    const sp_maple *net = sp_maple_item(&o->call, 0);
    sp_value rows = sp_list();
    if (net->kind != SP_MAPLE_LIST)
        return refuse(o, net, "rows of points");
    for (size_t i = 0; i < net->count; i++) {
        sp_value row = sp_list();
        if (!add_points(o, &net->items[i], false, &row))
            return false;
        sp_list_add(o->cx->pool, &rows, row);
    }
    finish(o, map, "grid", "points", rows);
    return true;
}

/* One number more than the plot has dimensions is the point's weight. */
static bool read_control_points(const sp_maple_object *o, const sp_maple *list, sp_value *points,
                                sp_value *weights) {
    sp_pool *pool = o->cx->pool;
    *points = *weights = sp_list();
    if (sp_maple_depth(list) != 2)
        return refuse(o, list, "a list of control points");
    for (const sp_maple *point = list->items; point < list->items + list->count; point++) {
        if (point->kind != SP_MAPLE_LIST || point->count < o->dimension ||
            point->count > o->dimension + 1)
            return refuse(o, point,
                          o->dimension == 2 ? "a point [x, y] or [x, y, weight]"
                                            : "a point [x, y, z] or [x, y, z, weight]");
        sp_list_add(pool, points, numbers_of(pool, point, o->dimension));
        sp_list_add(pool, weights,
                    point->count > o->dimension ? sp_maple_number(pool, &point->items[o->dimension])
                                                : sp_real(1));
    }
    return true;
}

static bool convert_nurbs(const sp_maple_object *o, sp_value *map) {
    const sp_maple *knots = sp_maple_item(&o->call, 2);
    sp_value points, weights;
    if (!read_control_points(o, sp_maple_item(&o->call, 1), &points, &weights))
        return false;
    finish(o, map, "nurbs", "points", points);
    set(o, map, "weights", weights);
    set(o, map, "degree", sp_maple_number(o->cx->pool, sp_maple_item(&o->call, 0)));
    if (knots->count)
        set(o, map, "knots", numbers_of(o->cx->pool, knots, knots->count));
    return true;
}

/* One degree, or one list of knots, may serve both directions. */
static bool convert_tp_nurbs(const sp_maple_object *o, sp_value *map) {
    sp_pool *pool = o->cx->pool;
    const sp_maple *degree = sp_maple_item(&o->call, 0), *last = sp_maple_item(&o->call, 2);
    sp_maple net = *sp_maple_item(&o->call, 1);
    sp_value rows = sp_list(), row_weights = sp_list(), degrees = sp_list(), knots = sp_list();
    if (sp_maple_depth(&net) == 2) {
        net = (sp_maple){.items = o->call.items + 1, .count = o->call.count - 1};
        last = sp_maple_item(&o->call, o->call.count);
    }
    for (size_t i = 0; i < SP_MAX(net.count, 1); i++) {
        sp_value points, weights;
        if (!read_control_points(o, sp_maple_item(&net, i), &points, &weights))
            return false;
        sp_list_add(pool, &rows, points);
        sp_list_add(pool, &row_weights, weights);
    }
    for (size_t way = 0; way < 2; way++) {
        const sp_maple *own = sp_maple_depth(last) == 2 ? sp_maple_item(last, way) : last;
        sp_list_add(pool, &degrees,
                    sp_maple_number(pool, degree->kind == SP_MAPLE_LIST ? sp_maple_item(degree, way)
                                                                        : degree));
        sp_list_add(pool, &knots, numbers_of(pool, own, own->count));
    }
    finish(o, map, "tp_nurbs", "points", rows);
    set(o, map, "weights", row_weights);
    set(o, map, "degree", degrees);
    set(o, map, "knots", last->count ? knots : sp_nil());
    return true;
}

const sp_maple_primitive *sp_find_maple_primitive(const sp_maple *node) {
    static const sp_maple_primitive primitives[] = {
        {.head = "CURVES", .parts = true, .convert = convert_curves},
        {.head = "POINTS", .parts = true, .convert = convert_points},
        {.head = "POLYGONS", .parts = true, .surface = true, .convert = convert_polygons},
        {.head = "TEXT", .leading = 2, .convert = convert_text},
        {.head = "GRID", .surface = true, .convert = convert_grid},
        {.head = "MESH", .surface = true, .convert = convert_mesh},
        {.head = "NURBS", .convert = convert_nurbs},
        {.head = "TP_NURBS", .surface = true, .convert = convert_tp_nurbs}};
    for (size_t i = 0; i < SP_COUNT(primitives); i++)
        if (sp_maple_calls(node, primitives[i].head))
            return &primitives[i];
    return NULL;
}
