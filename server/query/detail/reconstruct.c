#include "server/query/detail/reconstruct.h"

#include "protocol/plot/primitive.h"

#include <math.h>

enum {
    MOST_STEPS = 128
};

static bool read_numbers_at(sp_context *cx, sp_value map, const char *key, sp_numbers *numbers) {
    return sp_read_numbers(cx, sp_get(map, key), SP_ALL_FINITE, numbers) ||
           sp_fail_in(cx, "%s", key);
}

static size_t directions_of(const sp_object *object) {
    return object->type == SP_NURBS ? 1 : 2;
}

static bool undo_step(sp_context *cx, const sp_scheme *scheme, sp_value step, size_t directions,
                      sp_net *net) {
    size_t direction = 0;
    sp_detail detail;
    sp_curve fine;
    if (!sp_check_keys(cx, step, "direction|knots|values") ||
        !(sp_read_count(cx, sp_get(step, "direction"), 0, directions - 1, &direction) ||
          sp_fail_in(cx, "direction")))
        return false;
    sp_pool *pool = sp_scratch_begin(cx);
    sp_curve coarse = sp_curve_along(cx->pool, net, direction);
    bool merged = sp_may_continue(cx) && read_numbers_at(cx, step, "knots", &detail.knots) &&
                  read_numbers_at(cx, step, "values", &detail.values) &&
                  scheme->merge(cx, pool, &coarse, detail, &fine);
    sp_scratch_end(cx, pool);
    if (merged)
        sp_set_curve_along(pool, net, direction, &fine);
    return merged;
}

static bool restore_by_steps(sp_context *cx, const sp_scheme *scheme, sp_value detail,
                             sp_object *object) {
    sp_value steps = sp_get(detail, "steps");
    bool weighted = sp_is_true(sp_get(detail, "weighted"));
    sp_net net = sp_free_net(cx->pool, object);
    if (!sp_is_list(steps) || sp_length(steps) > MOST_STEPS)
        return sp_fail(cx, SP_INVALID, "expected an \"original\" or a list of \"steps\"");
    if (weighted ? object->graph : net.weights != NULL)
        return sp_fail(cx, SP_INVALID, "the steps were not made for a spline with these weights");
    net = weighted ? sp_net_widened(cx->pool, &net, scheme->projects) : net;
    for (size_t i = sp_length(steps); i-- > 0;)
        if (!undo_step(cx, scheme, sp_item(steps, i), directions_of(object), &net))
            return sp_fail_in(cx, "steps[%zu]", i);
    net = weighted ? sp_net_narrowed(cx->pool, &net, scheme->projects) : net;
    *object = sp_object_of_free_net(cx->pool, object, &net);
    return true;
}

static sp_value stored(sp_pool *pool, const double *numbers, size_t count) {
    return sp_numbers_value(pool, numbers, count, true);
}

static sp_value stored_steps(sp_pool *pool, const sp_pyramid *pyramid) {
    sp_value steps = sp_list();
    for (size_t i = 0; i < pyramid->step_count; i++) {
        sp_detail detail = pyramid->steps[i].detail;
        sp_value step = sp_map();
        sp_map_set(pool, &step, "direction", sp_count(pyramid->steps[i].direction));
        sp_map_set(pool, &step, "knots", stored(pool, detail.knots.items, detail.knots.count));
        sp_map_set(pool, &step, "values", stored(pool, detail.values.items, detail.values.count));
        sp_list_add(pool, &steps, step);
    }
    return steps;
}

static sp_value whole_original(sp_pool *pool, const sp_object *original) {
    sp_net net = sp_object_net(original);
    sp_value map = sp_map(), knots = sp_list();
    for (size_t d = 0; d < directions_of(original); d++)
        sp_list_add(pool, &knots,
                    stored(pool, net.along[d].knots, sp_curve_knot_count(&net.along[d])));
    sp_map_set(pool, &map, "knots", knots);
    sp_map_set(pool, &map, "points", stored(pool, net.points, sp_net_size(&net) * net.width));
    if (net.weights)
        sp_map_set(pool, &map, "weights", stored(pool, net.weights, sp_net_size(&net)));
    return map;
}

static bool restore_whole(sp_context *cx, sp_value map, sp_object *object) {
    sp_net net = sp_object_net(object);
    sp_numbers numbers;
    if (!sp_check_keys(cx, map, "knots|points|weights"))
        return false;
    for (size_t d = 0; d < directions_of(object); d++) {
        size_t order = net.along[d].degree + 1;
        if (!sp_read_numbers(cx, sp_item(sp_get(map, "knots"), d), SP_ALL_FINITE, &numbers))
            return sp_fail_in(cx, "knots[%zu]", d);
        if (numbers.count < 2 * order)
            return sp_expect_numbers(cx, numbers, 2 * order, "knots");
        net.along[d].knots = numbers.items;
        net.along[d].count = numbers.count - order;
        if (!sp_check_stored_knots(cx, &net.along[d]))
            return false;
    }
    if (!read_numbers_at(cx, map, "points", &numbers) ||
        !sp_expect_numbers(cx, numbers, sp_net_size(&net) * net.width, "points"))
        return false;
    net.points = numbers.items;
    net.weights = NULL;
    if (!sp_is_nil(sp_get(map, "weights")) &&
        !(read_numbers_at(cx, map, "weights", &numbers) &&
          sp_take_weights(cx, numbers, sp_net_size(&net), &net.weights)))
        return false;
    sp_set_object_net(object, &net);
    return true;
}

bool sp_restore_object(sp_context *cx, sp_object *object) {
    sp_value detail = object->detail, whole = sp_get(detail, "original");
    const sp_scheme *scheme = sp_find_scheme(sp_text_of(cx->pool, sp_get(detail, "scheme")));
    if (!sp_check_keys(cx, detail, "scheme|fit|weighted|steps|original"))
        return false;
    if (!scheme)
        return sp_fail(cx, SP_INVALID, "%s is no scheme that this release knows",
                       sp_describe(cx->pool, sp_get(detail, "scheme")));
    object->report = sp_get(detail, "fit");
    object->detail = sp_nil();
    if (sp_is_nil(whole))
        return restore_by_steps(cx, scheme, detail, object);
    return restore_whole(cx, whole, object) || sp_fail_in(cx, "original");
}

/* Whether each column of numbers agrees to within `slack` of its largest. */
static bool agree(const double *one, const double *other, size_t rows, size_t width, double slack) {
    for (size_t c = 0; c < width; c++) {
        double size = 0;
        for (size_t i = c; i < rows * width; i += width)
            size = fmax(size, fabs(one[i]));
        for (size_t i = c; i < rows * width; i += width)
            if (!(fabs(one[i] - other[i]) <= slack * size))
                return false;
    }
    return true;
}

static bool steps_lead_back(sp_context *cx, const sp_pyramid *pyramid, sp_object object) {
    sp_pool *outer = sp_scratch_begin(cx);
    bool back = sp_restore_object(cx, &object);
    sp_net wanted = sp_object_net(pyramid->original), got = sp_object_net(&object);
    double slack = pyramid->scheme->projects ? 1e-13 : 0;
    back = back && agree(wanted.points, got.points, sp_net_size(&wanted), wanted.width, slack) &&
           (!wanted.weights || agree(wanted.weights, got.weights, sp_net_size(&wanted), 1, slack));
    sp_scratch_end(cx, outer);
    return back;
}

/* The way back is tried at once, and where rounding spoils it the original is stored instead. */
bool sp_attach_detail(sp_context *cx, const sp_pyramid *pyramid, sp_object *coarse) {
    sp_value common = sp_map();
    sp_map_set(cx->pool, &common, "scheme", sp_str(pyramid->scheme->name));
    sp_map_set(cx->pool, &common, "fit", pyramid->original->report);
    coarse->detail = common;
    sp_map_set(cx->pool, &coarse->detail, "weighted", pyramid->weighted ? sp_bool(true) : sp_nil());
    sp_map_set(cx->pool, &coarse->detail, "steps", stored_steps(cx->pool, pyramid));
    if (!pyramid->lossy && steps_lead_back(cx, pyramid, *coarse))
        return true;
    sp_clear_error(cx);
    coarse->detail = common;
    sp_map_set(cx->pool, &coarse->detail, "original", whole_original(cx->pool, pyramid->original));
    return sp_may_continue(cx);
}
