#include "server/fit/structure.h"

#include "protocol/base/iso_date.h"
#include "protocol/plot/codec.h"
#include "protocol/plot/view.h"
#include "server/expr/interval.h"
#include "server/fit/soundness.h"
#include "server/fit/source.h"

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

static bool fit_source(sp_context *cx, const sp_source_type *type, sp_source *source) {
    sp_value map = source->map, series = sp_get(map, "series");
    heed_dates(source, "x", "xdate");
    heed_dates(source, "y", "ydate");
    return sp_check_keys(cx, map, sp_format(cx->pool, "%s|type|series|fit|style", type->keys)) &&
           (sp_is_nil(series) || sp_read_count(cx, series, 0, SP_MAX_SERIES, &source->series) ||
            sp_fail_in(cx, "series")) &&
           (sp_options_read(cx, sp_get(map, "fit"), SP_SCOPE_FIT, "", &source->fit) ||
            sp_fail_in(cx, "fit")) &&
           (sp_options_read(cx, sp_get(map, "style"), SP_SCOPE_STYLE, "", &source->style) ||
            sp_fail_in(cx, "style")) &&
           type->fit(cx, source);
}

static bool add_object(sp_context *cx, sp_value map, size_t series, sp_plot *plot,
                       sp_reach *reach) {
    if (!sp_is_map(map))
        return sp_fail(cx, SP_INVALID, "an object is a map with a \"type\", not %s",
                       sp_describe(cx->pool, map));
    const char *word = sp_text_of(cx->pool, sp_get(map, "type")), *known = SP_PRIMITIVE_WORDS;
    for (size_t i = 0; types[i]; i++) {
        sp_source source = {
            .map = map, .series = series, .plot = plot, .plot_pool = cx->pool, .reach = reach};
        if (sp_word_index(types[i]->words, word) >= 0)
            return fit_source(cx, types[i], &source);
        known = sp_format(cx->pool, "%s|%s", types[i]->words, known);
    }
    if (sp_word_index(SP_PRIMITIVE_WORDS, word) < 0) {
        sp_set_error(cx, SP_INVALID, "%s is not a type of object; %s",
                     sp_describe(cx->pool, sp_get(map, "type")), sp_suggest(cx->pool, known, word));
        return sp_fail_in(cx, "type");
    }
    sp_object primitive;
    if (!sp_object_decode(cx, map, series, &primitive))
        return false;
    sp_plot_add(cx->pool, plot, &primitive);
    return true;
}

/* What came of one object of a request. */
typedef struct {
    size_t first_object, end_object, first_warning, end_warning;
    sp_reach reach;
} outcome;

/* Whether a source stops within the plot's view, which is then put in `reach`. */
static bool falls_short(const sp_plot *plot, sp_reach *reach) {
    bool any = false;
    for (size_t axis = 0; axis < 3; axis++) {
        sp_range view = plot->view.axis[axis], followed = reach->followed.axis[axis];
        if (sp_axis_is_log(plot->options, axis))
            view = (sp_range){log10(view.low), log10(view.high)};
        view = (sp_range){fmin(view.low, view.high), fmax(view.low, view.high)};
        bool inside = followed.low > view.low || followed.high < view.high;
        if (inside && isnan(sp_width(sp_axis_given_range(plot->options, axis)))) {
            reach->view.axis[axis] = view;
            any = true;
        }
    }
    return any;
}

/* Builds the plot's objects and warnings anew, with a second fit for the sources that fall short.
 * Where that is out of reach, as a --tolerance may be, the first one stays. */
static bool reach_the_frame(sp_context *cx, sp_value objects, outcome *outcomes, sp_plot *plot) {
    const sp_object *fitted = plot->objects;
    const char **warnings = cx->warnings;
    plot->objects = NULL;
    cx->warnings = NULL;
    plot->count = cx->warning_count = 0;
    for (size_t k = 0; k < outcomes[0].first_warning; k++)
        sp_warn(cx, "%s", warnings[k]);
    for (size_t i = 0; i < sp_length(objects); i++) {
        outcome *first = &outcomes[i];
        size_t count = plot->count, warning_count = cx->warning_count;
        if (falls_short(plot, &first->reach)) {
            if (add_object(cx, sp_item(objects, i), i, plot, &first->reach))
                continue;
            if (cx->error.code != SP_FIT_FAILED)
                return sp_fail_in(cx, "objects[%zu]", i);
            sp_clear_error(cx);
            plot->count = count;
            cx->warning_count = warning_count;
        }
        for (size_t k = first->first_object; k < first->end_object; k++)
            sp_plot_add(cx->pool, plot, &fitted[k]);
        for (size_t k = first->first_warning; k < first->end_warning; k++)
            sp_warn(cx, "%s", warnings[k]);
    }
    return true;
}

/* Adds the objects, and sets the view. */
static bool add_objects(sp_context *cx, sp_value objects, sp_plot *plot) {
    size_t count = sp_length(objects);
    outcome *outcomes = SP_NEW(cx->pool, outcome, count);
    for (size_t i = 0; i < count; i++) {
        outcome *it = &outcomes[i];
        *it = (outcome){.first_object = plot->count,
                        .first_warning = cx->warning_count,
                        .reach = {sp_box_everything(), {{{NAN, NAN}, {NAN, NAN}, {NAN, NAN}}}}};
        sp_begin_part(cx, i, count);
        if (!sp_may_continue(cx) || !add_object(cx, sp_item(objects, i), i, plot, &it->reach))
            return sp_fail_in(cx, "objects[%zu]", i);
        it->end_object = plot->count;
        it->end_warning = cx->warning_count;
    }
    plot->view = sp_plot_view(plot, plot->options);
    for (size_t i = 0; i < count && count > 1; i++)
        if (falls_short(plot, &outcomes[i].reach))
            return reach_the_frame(cx, objects, outcomes, plot);
    return true;
}

bool sp_fit_structure(sp_context *cx, sp_value structure, const char *id, sp_value *fitted) {
    sp_plot plot = {.dimension = 2};
    snprintf(plot.id, sizeof plot.id, "%s", id);
    if (!sp_options_read(cx, structure, SP_SCOPE_PLOT, SP_PLOT_KEYS "|name", &plot.options))
        return false;
    sp_value objects = sp_get(structure, "objects");
    if (!sp_is_list(objects) || sp_length(objects) == 0) {
        sp_set_error(cx, SP_INVALID,
                     "there is nothing to plot; give \"objects\" a list of at least one");
        return sp_fail_in(cx, "objects");
    }
    if (!add_objects(cx, objects, &plot))
        return false;
    plot.warnings = sp_warnings_value(cx);
    if (!sp_check_fitted(cx, &plot))
        return false;
    *fitted = sp_plot_encode(cx->pool, &plot, true);
    return true;
}
