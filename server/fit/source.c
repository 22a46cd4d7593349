#include "server/fit/source.h"

#include "protocol/plot/codec.h"
#include "protocol/plot/view.h"
#include "server/fit/soundness.h"

#include <stdio.h>

#define ROW(file) extern const sp_source_type sp_##file##_source;
#include "fit_sources.inc"
#undef ROW

static const sp_source_type *const types[] = {
#define ROW(file) &sp_##file##_source,
#include "fit_sources.inc" /* NOLINT(readability-duplicate-include) */
    NULL};

void sp_source_add(const sp_source *source, sp_object object) {
    object.series = source->series;
    object.style = sp_options_merge(source->plot_pool, source->style, object.style);
    sp_plot_add(source->plot_pool, source->plot, &object);
}

sp_value sp_fit_report(sp_pool *pool, const char *method, size_t control_points, double max_error,
                       double rms_error) {
    sp_value report = sp_map();
    sp_map_set(pool, &report, "method", sp_str(method));
    sp_map_set(pool, &report, "control_points", sp_count(control_points));
    sp_map_set(pool, &report, "max_error", sp_real(max_error));
    sp_map_set(pool, &report, "rms_error", sp_real(rms_error));
    return report;
}

static bool fit_source(sp_context *cx, const sp_source_type *type, sp_source *source) {
    sp_value map = source->map, series = sp_get(map, "series");
    return sp_check_keys(cx, map, sp_format(cx->pool, "%s|type|series|fit|style", type->keys)) &&
           (sp_is_nil(series) || sp_read_count(cx, series, 0, SP_MAX_SERIES, &source->series) ||
            sp_fail_in(cx, "series")) &&
           (sp_options_read(cx, sp_get(map, "fit"), SP_SCOPE_FIT, "", &source->fit) ||
            sp_fail_in(cx, "fit")) &&
           (sp_options_read(cx, sp_get(map, "style"), SP_SCOPE_STYLE, "", &source->style) ||
            sp_fail_in(cx, "style")) &&
           type->fit(cx, source);
}

static bool add_object(sp_context *cx, sp_value map, size_t series, sp_plot *plot) {
    if (!sp_is_map(map))
        return sp_fail(cx, SP_INVALID, "an object is a map with a \"type\", not %s",
                       sp_describe(cx->pool, map));
    const char *word = sp_text_of(cx->pool, sp_get(map, "type")), *known = SP_PRIMITIVE_WORDS;
    for (size_t i = 0; types[i]; i++) {
        sp_source source = {.map = map, .series = series, .plot = plot, .plot_pool = cx->pool};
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
    for (size_t i = 0; i < sp_length(objects); i++) {
        sp_begin_part(cx, i, sp_length(objects));
        if (!sp_may_continue(cx) || !add_object(cx, sp_item(objects, i), i, &plot))
            return sp_fail_in(cx, "objects[%zu]", i);
    }
    plot.view = sp_plot_view(&plot, plot.options);
    plot.warnings = sp_warnings_value(cx);
    if (!sp_check_fitted(cx, &plot))
        return false;
    *fitted = sp_plot_encode(cx->pool, &plot, true);
    return true;
}
