#include "protocol/nurbs/surface_bounds.h"
#include "protocol/plot/primitive.h"

#include <math.h>
#include <string.h>

static bool decode_degrees(sp_context *cx, sp_value given, sp_surface *surface) {
    if (sp_is_list(given) && sp_length(given) != 2)
        return sp_fail(cx, SP_INVALID, "expected one degree or [du, dv], not %s",
                       sp_describe(cx->pool, given));
    for (size_t d = 0; d < 2; d++)
        if (!sp_read_count(cx, sp_is_list(given) ? sp_item(given, d) : given, 1, SP_MAX_DEGREE,
                           &surface->degree[d]))
            return false;
    return true;
}

static bool check_counts(sp_context *cx, const sp_surface *surface) {
    return (surface->count[0] > surface->degree[0] && surface->count[1] > surface->degree[1]) ||
           sp_fail(
               cx, SP_INVALID,
               "degrees %zu and %zu need at least %zu rows of %zu control points, not %zu of %zu",
               surface->degree[0], surface->degree[1], surface->degree[0] + 1,
               surface->degree[1] + 1, surface->count[0], surface->count[1]);
}

static bool decode_points(sp_context *cx, sp_value rows, sp_surface *surface) {
    surface->count[0] = sp_is_list(rows) ? sp_length(rows) : 0;
    for (size_t i = 0; i < surface->count[0]; i++) {
        size_t dimension = 3;
        sp_points row;
        if (!sp_read_points(cx, sp_item(rows, i), &dimension, &row))
            return sp_fail_in(cx, "[%zu]", i);
        if (i == 0) {
            surface->count[1] = row.count;
            surface->points = SP_NEW(cx->pool, double, 3 * row.count * surface->count[0]);
        }
        if (row.count != surface->count[1]) {
            sp_set_error(
                cx, SP_INVALID,
                "this row has %zu points but the first has %zu; the net must be rectangular",
                row.count, surface->count[1]);
            return sp_fail_in(cx, "[%zu]", i);
        }
        memcpy(surface->points + 3 * i * row.count, row.points, 3 * row.count * sizeof(double));
    }
    return check_counts(cx, surface);
}

static bool decode_knots(sp_context *cx, sp_value given, sp_surface *surface) {
    if (!sp_is_nil(given) && (!sp_is_list(given) || sp_length(given) != 2))
        return sp_fail(cx, SP_INVALID, "expected two lists of knots, not %s",
                       sp_describe(cx->pool, given));
    for (size_t d = 0; d < 2; d++) {
        if (!sp_read_knots(cx, sp_item(given, d), surface->degree[d], surface->count[d],
                           &surface->knots[d]))
            return sp_fail_in(cx, "[%zu]", d);
        if (!sp_knots_clamped(surface->knots[d], surface->degree[d], surface->count[d])) {
            sp_set_error(cx, SP_INVALID, "the first and the last knot must each stand %zu times",
                         surface->degree[d] + 1);
            return sp_fail_in(cx, "[%zu]", d);
        }
    }
    return true;
}

static bool decode_loop(sp_context *cx, sp_value given, const sp_surface *surface,
                        sp_trim_loop *loop) {
    size_t width = 2;
    sp_numbers numbers;
    if (!sp_read_rows(cx, given, SP_ALL_FINITE, &width, &numbers))
        return false;
    *loop = (sp_trim_loop){numbers.count / 2, numbers.items};
    if (loop->count < 3)
        return sp_fail(cx, SP_INVALID, "a loop needs at least 3 points [u, v], not %zu",
                       loop->count);
    for (size_t i = 0; i < numbers.count; i++) {
        sp_range domain = sp_surface_domain(surface, i % 2);
        if (numbers.items[i] < domain.low || numbers.items[i] > domain.high) {
            sp_set_error(cx, SP_INVALID, "%c = %g is off the surface; keep it from %g to %g",
                         "uv"[i % 2], numbers.items[i], domain.low, domain.high);
            return sp_fail_in(cx, "[%zu]", i / 2);
        }
    }
    return true;
}

static bool decode_trim(sp_context *cx, sp_value given, sp_surface *surface) {
    if (!sp_is_nil(given) && !sp_is_list(given))
        return sp_fail(cx, SP_INVALID, "expected a list of loops, each a list of [u, v], not %s",
                       sp_describe(cx->pool, given));
    surface->trim_count = sp_length(given);
    surface->trim = SP_NEW(cx->pool, sp_trim_loop, surface->trim_count);
    for (size_t k = 0; k < surface->trim_count; k++)
        if (!decode_loop(cx, sp_item(given, k), surface, &surface->trim[k]))
            return sp_fail_in(cx, "[%zu]", k);
    return true;
}

/* Drivers rely on x = u and y = v, which holds if the net stands on the Greville abscissae. Weights
 * move it off them, so of a rational net only the corners are checked. */
static bool check_graph(sp_context *cx, const sp_surface *surface) {
    size_t strides[2] = {surface->count[1], 1};
    for (size_t d = 0; d < 2; d++) {
        sp_range domain = sp_surface_domain(surface, d);
        double slack = 1e-9 * fmax(fabs(domain.low), fabs(domain.high));
        size_t step = surface->weights ? surface->count[d] - 1 : 1;
        size_t last_line = (surface->count[1 - d] - 1) * strides[1 - d];
        for (size_t i = 0; i < surface->count[d]; i += step) {
            double expected = sp_greville(surface->knots[d], surface->degree[d], i);
            const double *first = surface->points + 3 * i * strides[d] + d;
            if (fabs(*first - expected) > slack || fabs(first[3 * last_line] - expected) > slack)
                return sp_fail(cx, SP_INVALID,
                               "a graph has x = u and y = v, but this surface's %c differs from "
                               "its %c; leave \"graph\" out",
                               "xy"[d], "uv"[d]);
        }
    }
    return true;
}

/* The compact form of a graph without weights: its x and y follow from the knots. */
static bool decode_heights(sp_context *cx, sp_value map, sp_surface *surface) {
    sp_value knots = sp_get(map, "knots");
    if (!sp_is_nil(sp_get(map, "points")) || !sp_is_nil(sp_get(map, "weights")) ||
        sp_length(knots) != 2)
        return sp_fail(cx, SP_INVALID,
                       "\"heights\" go with \"knots\", and without \"points\" or \"weights\"");
    for (size_t d = 0; d < 2; d++) {
        sp_value list = sp_item(knots, d);
        size_t count = sp_is_bin(list) ? sp_bytes_of(list).size / sizeof(double) : sp_length(list);
        surface->count[d] = count - SP_MIN(count, surface->degree[d] + 1);
    }
    if (!check_counts(cx, surface) || !decode_knots(cx, knots, surface))
        return sp_fail_in(cx, "knots");
    sp_pool *outer = sp_scratch_begin(cx);
    sp_numbers heights;
    bool read = sp_read_numbers(cx, sp_get(map, "heights"), SP_ALL_FINITE, &heights) &&
                (heights.count == surface->count[0] * surface->count[1] ||
                 sp_fail(cx, SP_INVALID, "these knots need %zu heights, not %zu",
                         surface->count[0] * surface->count[1], heights.count));
    if (read)
        sp_surface_set_heights(outer, surface, heights.items);
    sp_scratch_end(cx, outer);
    return read || sp_fail_in(cx, "heights");
}

static bool decode_net(sp_context *cx, sp_value map, sp_surface *surface) {
    if (!decode_points(cx, sp_get(map, "points"), surface))
        return sp_fail_in(cx, "points");
    sp_numbers weights;
    if (!sp_is_nil(sp_get(map, "weights")) &&
        !(sp_read_rows(cx, sp_get(map, "weights"), SP_ALL_FINITE, &surface->count[1], &weights) &&
          sp_take_weights(cx, weights, surface->count[0] * surface->count[1], &surface->weights)))
        return sp_fail_in(cx, "weights");
    return decode_knots(cx, sp_get(map, "knots"), surface) || sp_fail_in(cx, "knots");
}

static bool decode(sp_context *cx, sp_value map, sp_object *object) {
    sp_surface *surface = &object->surface;
    bool heights = !sp_is_nil(sp_get(map, "heights"));
    object->dimension = 3;
    object->graph = heights || sp_is_true(sp_get(map, "graph"));
    return (decode_degrees(cx, sp_get(map, "degree"), surface) || sp_fail_in(cx, "degree")) &&
           (heights ? decode_heights : decode_net)(cx, map, surface) &&
           (decode_trim(cx, sp_get(map, "trim"), surface) || sp_fail_in(cx, "trim")) &&
           (!object->graph || check_graph(cx, surface) || sp_fail_in(cx, "graph"));
}

static void encode_points(sp_pool *pool, const sp_object *object, bool compact, sp_value *map) {
    const sp_surface *surface = &object->surface;
    size_t rows = surface->count[0], columns = surface->count[1];
    if (compact && object->graph && !surface->weights) {
        double *heights = sp_resize(pool, NULL, rows * columns, sizeof(double));
        for (size_t i = 0; i < rows * columns; i++)
            heights[i] = surface->points[3 * i + 2];
        sp_map_set(pool, map, "heights", sp_numbers_value(pool, heights, rows * columns, true));
        return;
    }
    sp_value points = sp_list();
    for (size_t i = 0; i < rows; i++)
        sp_list_add(pool, &points,
                    sp_rows_value(pool, surface->points + 3 * i * columns, columns, 3, compact));
    sp_map_set(pool, map, "points", points);
}

static void encode(sp_pool *pool, const sp_object *object, bool compact, sp_value *map) {
    const sp_surface *surface = &object->surface;
    size_t rows = surface->count[0], columns = surface->count[1];
    sp_value knots = sp_list();
    for (size_t d = 0; d < 2; d++)
        sp_list_add(pool, &knots,
                    sp_numbers_value(pool, surface->knots[d],
                                     surface->count[d] + surface->degree[d] + 1, compact));
    if (object->graph)
        sp_map_set(pool, map, "graph", sp_bool(true));
    sp_map_set(pool, map, "degree",
               SP_LIST(pool, sp_count(surface->degree[0]), sp_count(surface->degree[1])));
    sp_map_set(pool, map, "knots", knots);
    encode_points(pool, object, compact, map);
    if (surface->weights)
        sp_map_set(pool, map, "weights",
                   sp_rows_value(pool, surface->weights, rows, columns, compact));
    sp_value trim = sp_list();
    for (size_t k = 0; k < surface->trim_count; k++)
        sp_list_add(
            pool, &trim,
            sp_rows_value(pool, surface->trim[k].points, surface->trim[k].count, 2, compact));
    if (surface->trim_count)
        sp_map_set(pool, map, "trim", trim);
}

static void extend_bounds(const sp_object *object, const sp_box *window, sp_box *bounds) {
    const sp_surface *surface = &object->surface;
    sp_surface_extend_bounds(surface, object->graph, window, bounds);
    if (sp_option_on(object->style, "control_polygon"))
        sp_points_extend_bounds(surface->points, surface->count[0] * surface->count[1], 3, window,
                                bounds);
}

const sp_primitive_kind sp_tp_nurbs_kind = {.word = "tp_nurbs",
                                            .keys =
                                                "degree|knots|points|weights|trim|graph|heights",
                                            .decode = decode,
                                            .encode = encode,
                                            .extend_bounds = extend_bounds};
