#include "server/fit/assembly/structure.h"

#include "protocol/base/iso_date.h"
#include "protocol/plot/codec.h"
#include "protocol/plot/figure.h"
#include "protocol/plot/primitive.h"
#include "protocol/plot/view.h"
#include "protocol/version.h"
#include "server/expr/interval.h"
#include "server/fit/chart/chart.h"
#include "server/fit/series/confidence_check.h"
#include "server/fit/soundness.h"
#include "server/fit/source.h"
#include "server/numeric/solve/problem.h"

#include <math.h>
#include <stdio.h>

#define ROW(file) extern const sp_source_type sp_##file##_source;
#include "fit_sources.inc"
#undef ROW

static const sp_source_type *const types[] = {
#define ROW(file) &sp_##file##_source,
#include "fit_sources.inc" /* NOLINT(readability-duplicate-include) */
    NULL};

/* A column of dates gets an axis of dates, unless the plot says otherwise. */
static void heed_dates(const sp_source *source, const char *column, const char *option) {
    sp_value list = sp_get(source->map, column), first = sp_nil();
    for (size_t i = 0; sp_is_list(list) && i < sp_length(list) && sp_is_nil(first); i++)
        first = sp_item(list, i);
    if (sp_is_str(first) && sp_looks_like_iso_date(sp_bytes_of(first)) &&
        !sp_option_given(source->plot->options, option))
        sp_options_set(source->plot_pool, &source->plot->options, option, sp_bool(true));
}

/* Reads the keys that all sources have, and checks that the others are among `keys`. */
static bool read_source(sp_context *cx, const char *keys, sp_source *source) {
    sp_value map = source->map, series = sp_get(map, "series");
    sp_map_set(cx->pool, &source->map, "panel", sp_nil());
    sp_map_set(cx->pool, &source->map, "axis", sp_nil());
    heed_dates(source, "x", "xdate");
    heed_dates(source, "y", "ydate");
    return sp_check_keys(cx, map,
                         sp_format(cx->pool, "%s|type|series|fit|style|" SP_PLACING_KEYS, keys)) &&
           (sp_is_nil(series) || sp_read_count(cx, series, 0, SP_MAX_SERIES, &source->series) ||
            sp_fail_in(cx, "series")) &&
           (sp_options_read(cx, sp_get(map, "fit"), SP_SCOPE_FIT, "", &source->fit) ||
            sp_fail_in(cx, "fit")) &&
           (sp_options_read(cx, sp_get(map, "style"), SP_SCOPE_STYLE, "", &source->style) ||
            sp_fail_in(cx, "style")) &&
           sp_check_confidence_type(cx, sp_text_of(cx->pool, sp_get(map, "type")), source->fit);
}

/* One object of a request, and what came of it. */
typedef struct {
    sp_value map;
    size_t panel;
    bool y2;
    const char *chart; /* its style, if it is one */
    bool follows_data; /* an expression without a range */
    sp_plot part;      /* its primitives */
    const char **warnings;
    size_t warning_count;
    sp_reach reach;
} item;

typedef struct {
    sp_plot plot;
    item *items;
    size_t count;
} job;

static bool add_object(sp_context *cx, item *it, size_t series, sp_range data) {
    const char *word = sp_text_of(cx->pool, sp_get(it->map, "type")), *known = SP_PRIMITIVE_WORDS;
    if (it->chart)
        return sp_fail(
            cx, SP_USAGE,
            "--style %s is for rows of data; for an expression or a shape, choose another",
            it->chart);
    for (size_t i = 0; types[i]; i++) {
        sp_source source = {.map = it->map,
                            .series = series,
                            .plot = &it->part,
                            .plot_pool = cx->pool,
                            .reach = &it->reach,
                            .data = data};
        if (sp_word_index(types[i]->words, word) >= 0)
            return read_source(cx, types[i]->keys, &source) && types[i]->fit(cx, &source);
        known = sp_format(cx->pool, "%s|%s", types[i]->words, known);
    }
    if (sp_word_index(SP_PRIMITIVE_WORDS, word) < 0) {
        sp_set_error(cx, SP_INVALID, "%s is not a type of object; %s",
                     sp_describe(cx->pool, sp_get(it->map, "type")),
                     sp_suggest(cx->pool, known, word));
        return sp_fail_in(cx, "type");
    }
    sp_object primitive;
    if (!sp_object_decode(cx, it->map, series, &primitive))
        return false;
    sp_plot_add(cx->pool, &it->part, &primitive);
    return true;
}

static sp_options options_of(sp_pool *pool, const sp_plot *plot, const item *it) {
    sp_options options = sp_panel_options(pool, plot, it->panel);
    return it->y2 ? sp_y2_options(pool, options) : options;
}

/* A source may set options that were left open, as a polar curve asks for equal scales. */
static void adopt_options(sp_pool *pool, sp_plot *plot, const item *it, sp_options before) {
    sp_options *own = plot->panel_count ? &plot->panels[it->panel].options : &plot->options;
    for (size_t i = 0; i < sp_length(it->part.options.map); i++) {
        const char *name = sp_option_name_at(it->part.options, i);
        if (!sp_option_given(before, name) && !(it->y2 && sp_same(name, "ydate")))
            sp_options_set(pool, own, name, sp_value_at(it->part.options.map, i));
    }
}

static bool on_one_x_axis(const sp_plot *plot, size_t a, size_t b) {
    return a == b || (sp_shares_axis(plot->options, 0) &&
                      !sp_option_given(plot->panels[a].options, "inset") &&
                      !sp_option_given(plot->panels[b].options, "inset"));
}

/* The x values of all that is no expression on a panel's x axis; low > high if there are none. */
static sp_range extent_of_data(const job *j, size_t panel) {
    sp_range extent = {INFINITY, -INFINITY};
    sp_box everything = sp_box_everything();
    for (const item *it = j->items; it < j->items + j->count; it++)
        for (size_t i = 0; i < it->part.count && sp_is_nil(sp_get(it->map, "expr")) &&
                           on_one_x_axis(&j->plot, it->panel, panel);
             i++) {
            const sp_object *object = &it->part.objects[i];
            sp_box box = sp_box_empty();
            if (object->type != SP_TEXT)
                sp_kind_of(object->type)->extend_bounds(object, &everything, &box);
            sp_range x = box.axis[0];
            if (x.low <= x.high)
                extent = sp_hull(extent,
                                 object->log[0] ? (sp_range){pow(10, x.low), pow(10, x.high)} : x);
        }
    return extent;
}

/* The item is left as it was if this fails. */
static bool fit_item(sp_context *cx, job *j, size_t index, sp_range data) {
    item it = j->items[index];
    sp_options options = options_of(cx->pool, &j->plot, &it);
    it.part = (sp_plot){.dimension = 2, .options = options};
    cx->warnings = NULL;
    cx->warning_count = 0;
    if (!sp_may_continue(cx) || !add_object(cx, &it, index, data))
        return false;
    adopt_options(cx->pool, &j->plot, &it, options);
    it.warnings = cx->warnings;
    it.warning_count = cx->warning_count;
    j->items[index] = it;
    return true;
}

static bool is_chart(const item *it) {
    return it->chart && sp_is_word(sp_get(it->map, "type"), "samples");
}

/* The charts of the same style on the x axis of the first, in the order of their frames. */
static size_t find_company(const job *j, size_t first, size_t *members, size_t *frames) {
    const item *lead = &j->items[first];
    size_t count = 0;
    for (size_t frame = 0; frame < 2 * SP_MAX(j->plot.panel_count, (size_t)1); frame++)
        for (size_t i = first; i < j->count && on_one_x_axis(&j->plot, frame / 2, lead->panel);
             i++) {
            const item *it = &j->items[i];
            if (2 * it->panel + it->y2 != frame || !is_chart(it) ||
                !sp_same(it->chart, lead->chart))
                continue;
            members[count] = i;
            frames[count++] = frame;
        }
    return count;
}

/* Fits a chart together with its company, unless it was in that of an earlier one. */
static bool fit_chart(sp_context *cx, job *j, size_t first) {
    if (j->items[first].part.dimension)
        return true;
    size_t *members = SP_NEW(cx->pool, size_t, j->count),
           *frames = SP_NEW(cx->pool, size_t, j->count),
           count = find_company(j, first, members, frames), culprit;
    sp_source *sources = SP_NEW(cx->pool, sp_source, count);
    cx->warnings = NULL;
    cx->warning_count = 0;
    for (size_t i = 0; i < count; i++) {
        item *it = &j->items[members[i]];
        it->part = (sp_plot){.dimension = 2, .options = options_of(cx->pool, &j->plot, it)};
        sources[i] =
            (sp_source){it->map, .series = members[i], .plot = &it->part, .plot_pool = cx->pool};
        if (sp_option_is(it->part.options, "axes", "polar"))
            return sp_fail(cx, SP_USAGE, "polar axes cannot show --style %s; choose other --axes",
                           it->chart);
        if (!read_source(cx, SP_CHART_KEYS, &sources[i]))
            return sp_fail_in(cx, "objects[%zu]", members[i]);
    }
    if (!sp_fit_charts(cx, sources, frames, count, &culprit))
        return sp_fail_in(cx, "objects[%zu]", members[culprit]);
    for (size_t i = 0; i < count; i++)
        adopt_options(cx->pool, &j->plot, &j->items[members[i]],
                      options_of(cx->pool, &j->plot, &j->items[members[i]]));
    j->items[first].warnings = cx->warnings;
    j->items[first].warning_count = cx->warning_count;
    return true;
}

/* Puts the items' objects and warnings together in the order of the request, and sets the views. */
static void assemble(sp_context *cx, job *j) {
    j->plot.objects = NULL;
    cx->warnings = NULL;
    j->plot.count = cx->warning_count = 0;
    for (const item *it = j->items; it < j->items + j->count; it++) {
        for (size_t i = 0; i < it->part.count; i++) {
            it->part.objects[i].panel = it->panel;
            it->part.objects[i].y2 = it->y2;
            sp_plot_add(cx->pool, &j->plot, &it->part.objects[i]);
        }
        for (size_t i = 0; i < it->warning_count; i++)
            sp_warn(cx, "%s", it->warnings[i]);
    }
    sp_set_views(cx->pool, &j->plot, (sp_options){0});
}

/* Whether a source stops within its view, which is then put in its `reach`. */
static bool falls_short(const sp_plot *plot, item *it) {
    sp_panel frame = plot->panel_count ? plot->panels[it->panel]
                                       : (sp_panel){.view = plot->view, .y2_view = plot->y2_view};
    bool any = false;
    for (size_t axis = 0; axis < 3; axis++) {
        sp_range view = it->y2 && axis == 1 ? frame.y2_view : frame.view.axis[axis],
                 followed = it->reach.followed.axis[axis];
        if (sp_axis_is_log(it->part.options, axis))
            view = (sp_range){log10(view.low), log10(view.high)};
        view = (sp_range){fmin(view.low, view.high), fmax(view.low, view.high)};
        bool inside = followed.low > view.low || followed.high < view.high;
        if (inside && isnan(sp_width(sp_axis_given_range(it->part.options, axis)))) {
            it->reach.view.axis[axis] = view;
            any = true;
        }
    }
    return any;
}

static bool read_items(sp_context *cx, sp_value objects, job *j) {
    j->items = SP_NEW(cx->pool, item, j->count = sp_length(objects));
    for (size_t i = 0; i < j->count; i++) {
        sp_value map = sp_item(objects, i);
        item *it = &j->items[i];
        *it = (item){map, .chart = sp_chart_style(cx->pool, map),
                     .follows_data = sp_is_word(sp_get(map, "type"), "function") &&
                                     sp_is_nil(sp_get(map, "range")),
                     .reach = {sp_box_everything(), {{{NAN, NAN}, {NAN, NAN}, {NAN, NAN}}}}};
        if (!sp_is_map(map))
            sp_set_error(cx, SP_INVALID, "an object is a map with a \"type\", not %s",
                         sp_describe(cx->pool, map));
        if (!sp_is_map(map) || !sp_decode_placing(cx, map, &it->panel, &it->y2) ||
            !sp_check_panel(cx, &j->plot, it->panel))
            return sp_fail_in(cx, "objects[%zu]", i);
    }
    return true;
}

static bool has_data(const job *j, size_t panel) {
    for (const item *it = j->items; it < j->items + j->count; it++)
        if (it->panel == panel && sp_is_nil(sp_get(it->map, "expr")))
            return true;
    return false;
}

/* What one panel says of a shared axis holds for those that say nothing, but their data does not
 * turn into dates. */
static void spread_shared_options(sp_pool *pool, job *j) {
    sp_plot *plot = &j->plot;
    static const char *const names[][2] = {
        {"xrange", "yrange"}, {"xticks", "yticks"}, {"xdate", "ydate"}};
    for (size_t k = 0; k < 2 * SP_COUNT(names); k++) {
        const char *name = names[k / 2][k % 2];
        sp_value value = sp_nil();
        for (size_t i = 0; i < 2 * plot->panel_count && sp_shares_axis(plot->options, k % 2); i++) {
            sp_options *own = &plot->panels[i % plot->panel_count].options;
            if (sp_option_given(*own, "inset"))
                continue;
            if (sp_is_nil(value))
                value = sp_get(own->map, name);
            else if (!sp_option_given(*own, name) &&
                     !(sp_ends_with(name, "date") && has_data(j, i % plot->panel_count)))
                sp_options_set(pool, own, name, value);
        }
    }
}

/* Data comes first, since an expression may take its range. A source that then stops short of its
 * frame is fitted again; where that is out of reach, as a --tolerance may be, its first fit stays.
 */
static bool fit_items(sp_context *cx, job *j) {
    sp_range data[SP_MAX_PANELS];
    for (size_t i = 0; i < SP_COUNT(data); i++)
        data[i] = (sp_range){NAN, NAN};
    for (size_t turn = 0, done = 0; turn < 2 * j->count; turn++) {
        const item *it = &j->items[turn % j->count];
        if (turn % j->count == 0)
            spread_shared_options(cx->pool, j);
        if (it->follows_data != (turn >= j->count))
            continue;
        if (it->follows_data && isnan(data[it->panel].low))
            data[it->panel] = extent_of_data(j, it->panel);
        sp_begin_part(cx, done++, j->count);
        if (is_chart(it) && !fit_chart(cx, j, turn % j->count))
            return false;
        if (!is_chart(it) && !fit_item(cx, j, turn % j->count, data[it->panel]))
            return sp_fail_in(cx, "objects[%zu]", turn % j->count);
    }
    assemble(cx, j);
    bool again = false;
    for (size_t i = 0; i < j->count && j->count > 1; i++) {
        if (!falls_short(&j->plot, &j->items[i]))
            continue;
        if (!fit_item(cx, j, i, data[j->items[i].panel]) && !sp_forgive_failed_fit(cx))
            return sp_fail_in(cx, "objects[%zu]", i);
        again = true;
    }
    if (again) {
        sp_plot framed = j->plot;
        assemble(cx, j);
        j->plot.view = framed.view;
        j->plot.y2_view = framed.y2_view;
        j->plot.panels = framed.panels;
    }
    return true;
}

bool sp_fit_structure(sp_context *cx, sp_value structure, const char *id, sp_value *fitted) {
    job j = {.plot.dimension = 2};
    sp_value objects = sp_get(structure, "objects");
    snprintf(j.plot.id, sizeof j.plot.id, "%s", id);
    if (!sp_decode_frames(cx, structure, SP_PLOT_KEYS "|name", &j.plot))
        return false;
    if (!sp_is_list(objects) || sp_length(objects) == 0) {
        sp_set_error(cx, SP_INVALID,
                     "there is nothing to plot; give \"objects\" a list of at least one");
        return sp_fail_in(cx, "objects");
    }
    if (!read_items(cx, objects, &j) || !fit_items(cx, &j) ||
        !sp_check_figure(cx, &j.plot, (sp_options){0}))
        return false;
    j.plot.warnings = sp_warnings_value(cx);
    if (!sp_check_fitted(cx, &j.plot))
        return false;
    *fitted = sp_plot_encode(cx->pool, &j.plot, true);
    return true;
}
