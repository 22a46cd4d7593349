/* The public functions that ask the server for something. */
#include "client/lib/api/handle.h"
#include "client/lib/output.h"

#include <stdio.h>

/* Objects that the program gave are one series. */
static void add_objects(sp_pool *pool, sp_value objects, sp_value constants, sp_reading *reading) {
    for (size_t i = 0; i < sp_length(objects); i++) {
        sp_value expression = sp_get(sp_item(objects, i), "expr");
        const char *text = sp_is_nil(expression) ? NULL : sp_text_of(pool, expression);
        sp_read_object read = {
            .map = sp_item(objects, i), .source = text ? text : "the data", .quantity = text};
        if (text && !sp_is_nil(constants))
            sp_map_set(pool, &read.map, "set", constants);
        if (sp_length(objects) > 1) {
            read.place = sp_format(pool, "piece %zu", i + 1);
            read.index = i;
            sp_map_set(pool, &read.map, "series", sp_count(0));
        }
        SP_APPEND(pool, reading->objects, reading->count, read);
    }
}

static bool read_group(sp_context *cx, const sp_group *group, sp_reading *reading) {
    sp_options options = sp_options_merge(cx->pool, group->read, group->fit);
    if (group->count)
        return sp_read_source(cx, group->words[0], options, reading);
    if (sp_is_str(group->contents))
        return sp_read_contents(cx, sp_bytes_of(group->contents), "the text", options, reading);
    sp_value constants = sp_nil();
    if (!sp_group_constants(cx, group, &constants))
        return false;
    add_objects(cx->pool, group->contents, constants, reading);
    return true;
}

/* The server sees only a callback's rows, so the range beside its poles is given with them. */
static void keep_clear_of_poles(sp_pool *pool, const splineplot_figure *figure, size_t panel,
                                sp_options *options) {
    for (int y2 = 0; y2 < 2; y2++) {
        sp_range view = sp_box_empty().axis[0];
        for (const sp_group *group = figure->groups; group < figure->groups + figure->count;
             group++)
            if (group->panel == panel && sp_width(group->pole_view) > 0 &&
                sp_option_on(group->read, "y2") == y2) {
                sp_range_include(&view, group->pole_view.low);
                sp_range_include(&view, group->pole_view.high);
            }
        const char *name = y2 ? "y2range" : "yrange";
        if (view.low < view.high && !sp_option_given(*options, name))
            sp_options_set(pool, options, name,
                           SP_LIST(pool, sp_real(view.low), sp_real(view.high)));
    }
}

static bool fit_sources(sp_context *cx, splineplot_figure *figure, sp_value *id) {
    sp_options command, *panels = SP_NEW(cx->pool, sp_options, figure->panel + 1);
    sp_figure whole = {figure->groups, figure->count, panels, .panel_count = figure->panel + 1};
    if (figure->count == 0)
        return sp_fail(cx, SP_USAGE, "there is nothing to plot; add a source first");
    for (size_t p = 0; p < whole.panel_count; p++) {
        if (!sp_figure_settings(cx, figure, SP_SCOPE_PLOT, p, &panels[p]))
            return false;
        keep_clear_of_poles(cx->pool, figure, p, &panels[p]);
    }
    if (!sp_figure_settings(cx, figure, SP_SCOPE_COMMAND, 0, &command))
        return false;
    whole.name = sp_get(command.map, "name");
    for (size_t i = 0; i < figure->sources.warning_count; i++)
        sp_warn(cx, "%s", figure->sources.warnings[i]);
    return sp_fit_figure(cx, &figure->client, &whole, read_group, id);
}

static bool find_stored(sp_context *cx, splineplot_figure *figure, sp_value *id) {
    sp_value entries;
    if (!sp_client_call(cx, &figure->client, "list", SP_LIST(cx->pool, sp_str(figure->opened)),
                        &entries))
        return false;
    *id = sp_get(sp_item(entries, 0), "id");
    return sp_is_str(*id) ||
           sp_fail(cx, SP_NOT_FOUND, "there is no stored plot '%s'; `splineplot list` shows them",
                   figure->opened);
}

static bool fit(sp_context *cx, splineplot_figure *figure, void *unused) {
    (void)unused;
    sp_value id;
    if (!(figure->opened ? find_stored : fit_sources)(cx, figure, &id))
        return false;
    snprintf(figure->id, sizeof figure->id, "%s", sp_text_of(cx->pool, id));
    return true;
}

splineplot_status splineplot_fit(splineplot_figure *figure) {
    return sp_use_figure(figure, fit, NULL, false);
}

typedef struct {
    const char *where; /* a path or a format */
    const void **data;
    size_t *size;
} output;

static bool prepare_render(sp_context *cx, splineplot_figure *figure, sp_options *options) {
    unsigned scopes = SP_SCOPE_RENDER | (figure->opened ? SP_SCOPE_PLOT | SP_SCOPE_STYLE : 0U);
    return sp_figure_settings(cx, figure, scopes, 0, options) &&
           (figure->id[0] || fit(cx, figure, NULL));
}

static bool save(sp_context *cx, splineplot_figure *figure, void *data) {
    const char *path = ((const output *)data)->where;
    sp_options options;
    if (!sp_require(cx, path, "path") || !prepare_render(cx, figure, &options))
        return false;
    sp_value paths = SP_LIST(cx->pool, sp_str(path));
    return sp_check_outputs(cx, paths, options) &&
           sp_render_to_files(cx, &figure->client, sp_str(figure->id), paths, options);
}

splineplot_status splineplot_save(splineplot_figure *figure, const char *path) {
    return sp_use_figure(figure, save, &(output){.where = path}, false);
}

static bool render(sp_context *cx, splineplot_figure *figure, void *data) {
    const output *out = data;
    sp_options options;
    sp_value result;
    if (!sp_require(cx, out->where, "format") || !sp_require(cx, out->data, "data") ||
        !sp_require(cx, out->size, "size") || !prepare_render(cx, figure, &options))
        return false;
    sp_options_set(cx->pool, &options, "format", sp_str(out->where));
    if (!sp_client_call(cx, &figure->client, "render",
                        SP_LIST(cx->pool, sp_str(figure->id), options.map), &result))
        return false;
    *out->data = sp_bytes_of(sp_get(result, "data")).data;
    *out->size = sp_bytes_of(sp_get(result, "data")).size;
    return true;
}

splineplot_status splineplot_render(splineplot_figure *figure, const char *format,
                                    const void **data, size_t *size) {
    return sp_use_figure(figure, render, &(output){format, data, size}, false);
}

typedef struct {
    size_t series, derivative, count;
    const double *x;
    double *y;
} places;

static bool evaluate(sp_context *cx, splineplot_figure *figure, void *data) {
    const places *p = data;
    sp_value options = sp_map(), result;
    if (!sp_require(cx, p->x, "x") || !sp_require(cx, p->y, "y") ||
        !(figure->id[0] || fit(cx, figure, NULL)))
        return false;
    sp_map_set(cx->pool, &options, "at", sp_numbers_value(cx->pool, p->x, p->count, true));
    sp_map_set(cx->pool, &options, "series", sp_count(p->series));
    sp_map_set(cx->pool, &options, "derivative", sp_count(p->derivative));
    if (!sp_client_call(cx, &figure->client, "eval", SP_LIST(cx->pool, sp_str(figure->id), options),
                        &result))
        return false;
    sp_value rows = sp_get(result, "rows");
    sp_value columns = sp_get(result, "columns");
    bool with_errors = sp_length(columns) == 3 && sp_is_word(sp_item(columns, 2), "standard_error");
    if ((sp_length(columns) != 2 && !with_errors) || sp_length(rows) != p->count)
        return sp_fail(cx, SP_INVALID,
                       "series %zu is not a graph y(x); `splineplot eval` takes any", p->series);
    for (size_t i = 0; i < p->count; i++)
        p->y[i] = sp_number_of(sp_item(sp_item(rows, i), 1));
    return true;
}

splineplot_status splineplot_eval(splineplot_figure *figure, size_t series, unsigned derivative,
                                  const double *x, double *y, size_t count) {
    return sp_use_figure(figure, evaluate, &(places){series, derivative, count, x, y}, false);
}
