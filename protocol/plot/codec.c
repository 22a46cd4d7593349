#include "protocol/plot/codec.h"

#include "protocol/plot/figure.h"
#include "protocol/plot/primitive.h"
#include "protocol/rpc/scan.h"

#include <stdio.h>

#define OBJECT_KEYS SP_PLACING_KEYS "|type|series|dimension|style|fit|log|view|detail"

static bool decode_range(sp_context *cx, sp_value map, const char *key, sp_range *range) {
    sp_numbers ends;
    if (sp_is_nil(sp_get(map, key)))
        return true;
    if (!sp_read_numbers(cx, sp_get(map, key), SP_ALL_FINITE, &ends) ||
        (ends.count != 2 &&
         !sp_fail(cx, SP_INVALID, "expected [low, high], not a list of %zu", ends.count)))
        return sp_fail_in(cx, "%s", key);
    *range = (sp_range){ends.items[0], ends.items[1]};
    return true;
}

static bool decode_view(sp_context *cx, sp_value map, const char *keys, sp_box *view,
                        bool given[3]) {
    if (sp_is_nil(map))
        return true;
    if (!sp_check_keys(cx, map, keys))
        return false;
    for (size_t axis = 0; axis < 3; axis++) {
        given[axis] = !sp_is_nil(sp_get(map, sp_axis_name(axis)));
        if (!decode_range(cx, map, sp_axis_name(axis), &view->axis[axis]))
            return false;
    }
    return true;
}

static sp_value encode_view(sp_pool *pool, const sp_box *view, const bool given[3]) {
    sp_value map = sp_nil();
    for (size_t axis = 0; axis < 3; axis++)
        if (given[axis])
            sp_map_set(
                pool, &map, sp_axis_name(axis),
                SP_LIST(pool, sp_real(view->axis[axis].low), sp_real(view->axis[axis].high)));
    return map;
}

static bool decode_log(sp_context *cx, sp_value axes, bool log[3]) {
    bool valid = sp_is_nil(axes) || sp_is_list(axes);
    for (size_t i = 0; valid && i < sp_length(axes); i++) {
        int axis = sp_word_index("x|y|z", sp_text_of(cx->pool, sp_item(axes, i)));
        valid = axis >= 0;
        if (valid)
            log[axis] = true;
    }
    return valid || sp_fail(cx, SP_INVALID, "expected a list of axes such as [\"y\"]");
}

static sp_value encode_log(sp_pool *pool, const bool log[3]) {
    sp_value axes = sp_list();
    for (size_t axis = 0; axis < 3; axis++)
        if (log[axis])
            sp_list_add(pool, &axes, sp_str(sp_axis_name(axis)));
    return sp_length(axes) ? axes : sp_nil();
}

static bool decode_optional_count(sp_context *cx, sp_value map, const char *key, size_t least,
                                  size_t most, size_t *count) {
    sp_value value = sp_get(map, key);
    return sp_is_nil(value) || sp_read_count(cx, value, least, most, count) ||
           sp_fail_in(cx, "%s", key);
}

static bool check_report(sp_context *cx, sp_value report) {
    return sp_is_nil(report) ||
           (sp_is_str(sp_get(report, "method")) && sp_is_number(sp_get(report, "max_error"))) ||
           sp_fail(
               cx, SP_INVALID,
               "a primitive is drawn as it is; to have points fitted, send them as \"samples\"");
}

static bool nests_within(sp_value value, size_t levels) {
    for (size_t i = 0; i < sp_length(value); i++)
        if (levels == 0 ||
            !nests_within(sp_is_map(value) ? sp_value_at(value, i) : sp_item(value, i), levels - 1))
            return false;
    return true;
}

/* Its depth is bounded so that it still fits a message once its bins are spelt out as lists. */
static bool decode_detail(sp_context *cx, sp_value detail, sp_object *object) {
    object->detail = detail;
    return sp_is_nil(detail) ||
           (sp_is_map(detail) && nests_within(detail, SP_MAX_NESTING / 2) &&
            (object->type == SP_NURBS || object->type == SP_TP_NURBS)) ||
           sp_fail(cx, SP_INVALID, "this is the map that `coarsen` gives a curve or a surface");
}

/* The value with a list of numbers for each bin. Messages nest only so deep. */
static sp_value spelt_out(sp_pool *pool, sp_value value) {
    if (sp_is_bin(value)) {
        sp_bytes bytes = sp_bytes_of(value);
        size_t count = bytes.size / sizeof(double);
        return sp_numbers_value(pool, sp_copy(pool, bytes.data, count, sizeof(double)), count,
                                false);
    }
    if (!sp_is_list(value) && !sp_is_map(value))
        return value;
    sp_value copy = value;
    if (sp_is_list(value))
        copy = sp_list_sized(pool, sp_length(value));
    else
        copy.via.map.ptr =
            sp_copy(pool, value.via.map.ptr, sp_length(value), sizeof *value.via.map.ptr);
    for (size_t i = 0; i < sp_length(value); i++)
        if (sp_is_list(value))
            sp_list_items(copy)[i] = spelt_out(pool, sp_item(value, i));
        else
            copy.via.map.ptr[i].val = spelt_out(pool, sp_value_at(value, i));
    return copy;
}

bool sp_decode_placing(sp_context *cx, sp_value map, size_t *panel, bool *y2) {
    sp_value axis = sp_get(map, "axis");
    *y2 = sp_is_word(axis, "y2");
    if (!sp_is_nil(axis) && !*y2 && !sp_is_word(axis, "y")) {
        sp_set_error(cx, SP_INVALID, "expected \"y\" or \"y2\", not %s",
                     sp_describe(cx->pool, axis));
        return sp_fail_in(cx, "axis");
    }
    return decode_optional_count(cx, map, "panel", 0, SP_MAX_PANELS - 1, panel);
}

bool sp_check_panel(sp_context *cx, const sp_plot *plot, size_t panel) {
    if (panel < SP_MAX(plot->panel_count, (size_t)1))
        return true;
    sp_set_error(cx, SP_INVALID, "there is no panel %zu, since \"panels\" lists %zu", panel,
                 plot->panel_count);
    return sp_fail_in(cx, "panel");
}

bool sp_object_decode(sp_context *cx, sp_value map, size_t series, sp_object *object) {
    const char *word = sp_text_of(cx->pool, sp_get(map, "type"));
    int type = sp_word_index(SP_PRIMITIVE_WORDS, word);
    if (type < 0) {
        sp_set_error(cx, SP_INVALID, "'%s' is not a primitive; %s", word,
                     sp_suggest(cx->pool, SP_PRIMITIVE_WORDS, word));
        return sp_fail_in(cx, "type");
    }
    *object =
        (sp_object){.type = (sp_primitive)type, .series = series, .report = sp_get(map, "fit")};
    const sp_primitive_kind *kind = sp_kind_of(object->type);
    return sp_check_keys(cx, map, sp_format(cx->pool, "%s|" OBJECT_KEYS, kind->keys)) &&
           decode_optional_count(cx, map, "series", 0, SP_MAX_SERIES, &object->series) &&
           decode_optional_count(cx, map, "dimension", 2, 3, &object->dimension) &&
           sp_decode_placing(cx, map, &object->panel, &object->y2) &&
           (sp_options_read(cx, sp_get(map, "style"), SP_SCOPE_STYLE, "", &object->style) ||
            sp_fail_in(cx, "style")) &&
           (check_report(cx, object->report) || sp_fail_in(cx, "fit")) &&
           (decode_log(cx, sp_get(map, "log"), object->log) || sp_fail_in(cx, "log")) &&
           (decode_view(cx, sp_get(map, "view"), "x|y|z", &object->view, object->has_view) ||
            sp_fail_in(cx, "view")) &&
           (decode_detail(cx, sp_get(map, "detail"), object) || sp_fail_in(cx, "detail")) &&
           kind->decode(cx, map, object);
}

static sp_value encode_object(sp_pool *pool, const sp_object *object, bool in_figure,
                              bool compact) {
    const sp_primitive_kind *kind = sp_kind_of(object->type);
    sp_value map = sp_map();
    sp_map_set(pool, &map, "type", sp_str(kind->word));
    sp_map_set(pool, &map, "series", sp_count(object->series));
    if (compact && object->dimension != 2)
        sp_map_set(pool, &map, "dimension", sp_count(object->dimension));
    kind->encode(pool, object, compact, &map);
    const struct {
        const char *key;
        sp_value value;
    } optional[] = {
        {"panel", in_figure ? sp_count(object->panel) : sp_nil()},
        {"axis", object->y2 ? sp_str("y2") : sp_nil()},
        {"log", encode_log(pool, object->log)},
        {"view", encode_view(pool, &object->view, object->has_view)},
        {"style", sp_length(object->style.map) ? object->style.map : sp_nil()},
        {"fit", object->report},
        {"detail", compact ? object->detail : spelt_out(pool, object->detail)},
    };
    for (size_t i = 0; i < SP_COUNT(optional); i++)
        if (!sp_is_nil(optional[i].value))
            sp_map_set(pool, &map, optional[i].key, optional[i].value);
    return map;
}

static bool decode_panel(sp_context *cx, sp_value map, const char *others, sp_panel *panel) {
    sp_value view = sp_get(map, "view");
    bool given[3];
    *panel = (sp_panel){.view = {{{0, 1}, {0, 1}, {0, 1}}}, .y2_view = {0, 1}};
    return sp_options_read(cx, map, SP_SCOPE_PLOT, others, &panel->options) &&
           ((decode_view(cx, view, "x|y|z|y2", &panel->view, given) &&
             decode_range(cx, view, "y2", &panel->y2_view)) ||
            sp_fail_in(cx, "view"));
}

static bool check_own_options(sp_context *cx, const sp_panel *panel) {
    sp_options whole = sp_options_of_whole(cx->pool, panel->options, true);
    return sp_length(whole.map) == 0 ||
           sp_fail(cx, SP_USAGE, "\"%s\" holds for the whole figure; give it at the top",
                   sp_option_name_at(whole, 0));
}

bool sp_decode_frames(sp_context *cx, sp_value map, const char *others, sp_plot *plot) {
    sp_value panels = sp_get(map, "panels");
    sp_panel top;
    if (!decode_panel(cx, map, others, &top))
        return false;
    plot->options = top.options;
    plot->view = top.view;
    plot->y2_view = top.y2_view;
    if (!sp_is_nil(panels) && !sp_is_list(panels))
        return sp_fail(cx, SP_INVALID, "\"panels\" is a list with a map of options for each panel");
    if (sp_length(panels) > SP_MAX_PANELS)
        return sp_fail(cx, SP_LIMIT, "a figure may have %d panels, not %zu", SP_MAX_PANELS,
                       sp_length(panels));
    plot->panels = SP_NEW(cx->pool, sp_panel, plot->panel_count = sp_length(panels));
    for (size_t i = 0; i < plot->panel_count; i++)
        if (!decode_panel(cx, sp_item(panels, i), "view", &plot->panels[i]) ||
            !check_own_options(cx, &plot->panels[i]))
            return sp_fail_in(cx, "panels[%zu]", i);
    return true;
}

bool sp_plot_decode(sp_context *cx, sp_value map, sp_plot *plot) {
    *plot = (sp_plot){.dimension = 2, .warnings = sp_get(map, "warnings")};
    if (!sp_decode_frames(cx, map, SP_PLOT_KEYS, plot) ||
        !decode_optional_count(cx, map, "dimension", 2, 3, &plot->dimension))
        return false;
    const char *id = sp_text_of(cx->pool, sp_get(map, "id"));
    snprintf(plot->id, sizeof plot->id, "%s", sp_is_plot_id(id) ? id : "");
    sp_value objects = sp_get(map, "objects");
    if (!sp_is_list(objects))
        return sp_fail(cx, SP_INVALID, "a plot needs a list of \"objects\"");
    for (size_t i = 0; i < sp_length(objects); i++) {
        sp_object object;
        if (!sp_object_decode(cx, sp_item(objects, i), i, &object) ||
            !sp_check_panel(cx, plot, object.panel))
            return sp_fail_in(cx, "objects[%zu]", i);
        sp_plot_add(cx->pool, plot, &object);
    }
    return true;
}

bool sp_plot_unpack(sp_context *cx, sp_bytes bytes, sp_plot *plot) {
    sp_value map;
    return sp_unpack(cx, bytes, &map) && sp_plot_decode(cx, map, plot);
}

/* That of a plot without panels. */
static sp_value encode_whole_view(sp_pool *pool, const sp_plot *plot) {
    sp_value view = encode_view(pool, &plot->view, (bool[]){true, true, plot->dimension == 3});
    if (sp_has_y2(plot, 0))
        sp_map_set(pool, &view, "y2",
                   SP_LIST(pool, sp_real(plot->y2_view.low), sp_real(plot->y2_view.high)));
    return view;
}

static sp_value encode_panels(sp_pool *pool, const sp_plot *plot) {
    sp_value panels = sp_list_sized(pool, plot->panel_count);
    for (size_t i = 0; i < plot->panel_count; i++) {
        sp_plot panel = sp_panel_plot(pool, plot, i);
        sp_list_items(panels)[i] = plot->panels[i].options.map;
        sp_map_set(pool, &sp_list_items(panels)[i], "view", encode_whole_view(pool, &panel));
    }
    return plot->panel_count ? panels : sp_nil();
}

sp_value sp_plot_encode(sp_pool *pool, const sp_plot *plot, bool compact) {
    sp_options top = {sp_map()};
    sp_map_set(pool, &top.map, "format", sp_int(sp_plot_format(plot)));
    sp_map_set(pool, &top.map, "id", sp_str(sp_format(pool, "%s", plot->id)));
    sp_map_set(pool, &top.map, "dimension", sp_count(plot->dimension));
    sp_value map = sp_options_merge(pool, top, plot->options).map;
    sp_plot first = sp_panel_plot(pool, plot, 0);
    sp_map_set(pool, &map, "view", encode_whole_view(pool, &first));
    sp_map_set(pool, &map, "panels", encode_panels(pool, plot));
    if (sp_length(plot->warnings))
        sp_map_set(pool, &map, "warnings", plot->warnings);
    sp_value objects = sp_list_sized(pool, plot->count);
    for (size_t i = 0; i < plot->count; i++)
        sp_list_items(objects)[i] =
            encode_object(pool, &plot->objects[i], plot->panel_count > 0, compact);
    sp_map_set(pool, &map, "objects", objects);
    return map;
}
