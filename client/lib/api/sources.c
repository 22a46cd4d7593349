/* The public functions that add sources. Each becomes a group, as between two `+` of a command. */
#include "client/lib/api/handle.h"
#include "client/lib/callback.h"
#include "protocol/version.h"

#include <math.h>
#include <string.h>

static bool add_group(sp_context *cx, splineplot_figure *figure, sp_group group) {
    if (figure->opened)
        return sp_fail(cx, SP_USAGE,
                       "a stored plot takes no more sources; call splineplot_clear() first");
    group.panel = figure->panel;
    SP_APPEND(cx->pool, figure->groups, figure->count, group);
    return true;
}

static sp_value new_object(sp_pool *pool, const char *type) {
    sp_value object = sp_map();
    sp_map_set(pool, &object, "type", sp_str(type));
    return object;
}

static sp_value copy_of(sp_pool *pool, const double *numbers, size_t count) {
    return numbers
               ? sp_numbers_value(pool, sp_copy(pool, numbers, count, sizeof *numbers), count, true)
               : sp_nil();
}

static bool check_count(sp_context *cx, double count) {
    if (count == 0)
        return sp_fail(cx, SP_INVALID, "there are no rows to plot");
    return count * sizeof(double) <= (double)SP_MAX_MESSAGE_BYTES ||
           sp_fail(cx, SP_LIMIT, "%.0f numbers are more than the 1 GiB that a message may hold",
                   count);
}

typedef struct {
    const double *x, *y, *z;
    size_t count, y_count;
    bool in_space;
} arrays;

static sp_value samples_object(sp_pool *pool, const arrays *rows) {
    sp_value object = new_object(pool, "samples");
    sp_map_set(pool, &object, "x", copy_of(pool, rows->x, rows->count));
    sp_map_set(pool, &object, "y", copy_of(pool, rows->y, rows->count));
    sp_map_set(pool, &object, "z", copy_of(pool, rows->z, rows->count));
    return object;
}

static bool add_rows(sp_context *cx, splineplot_figure *figure, void *data) {
    const arrays *rows = data;
    return sp_require(cx, rows->y, "y") && (!rows->in_space || sp_require(cx, rows->z, "z")) &&
           check_count(cx, (double)rows->count) &&
           add_group(cx, figure,
                     (sp_group){.contents = SP_LIST(cx->pool, samples_object(cx->pool, rows))});
}

splineplot_status splineplot_add_xy(splineplot_figure *figure, const double *x, const double *y,
                                    size_t count) {
    return sp_change_figure(figure, add_rows, &(arrays){.x = x, .y = y, .count = count});
}

splineplot_status splineplot_add_xyz(splineplot_figure *figure, const double *x, const double *y,
                                     const double *z, size_t count) {
    return sp_change_figure(figure, add_rows,
                            &(arrays){.x = x, .y = y, .z = z, .count = count, .in_space = true});
}

static bool add_matrix(sp_context *cx, splineplot_figure *figure, void *data) {
    const arrays *grid = data;
    if (!sp_require(cx, grid->z, "z") ||
        !check_count(cx, (double)grid->count * (double)grid->y_count))
        return false;
    sp_value object = new_object(cx->pool, "matrix"), heights = sp_list();
    for (size_t i = 0; i < grid->count; i++)
        sp_list_add(cx->pool, &heights,
                    copy_of(cx->pool, grid->z + i * grid->y_count, grid->y_count));
    sp_map_set(cx->pool, &object, "x", copy_of(cx->pool, grid->x, grid->count));
    sp_map_set(cx->pool, &object, "y", copy_of(cx->pool, grid->y, grid->y_count));
    sp_map_set(cx->pool, &object, "z", heights);
    return add_group(cx, figure, (sp_group){.contents = SP_LIST(cx->pool, object)});
}

splineplot_status splineplot_add_matrix(splineplot_figure *figure, const double *x, size_t x_count,
                                        const double *y, size_t y_count, const double *z) {
    return sp_change_figure(
        figure, add_matrix,
        &(arrays){.x = x, .y = y, .z = z, .count = x_count, .y_count = y_count});
}

static bool check_range(sp_context *cx, sp_range range, bool log) {
    return (range.low < range.high && fmax(fabs(range.low), fabs(range.high)) < SP_MAX_COORDINATE &&
            (!log || range.low > 0)) ||
           sp_fail(cx, SP_USAGE, "%g to %g is no range to plot; it must be finite and rise%s",
                   range.low, range.high, log ? ", and on a logarithmic axis start above 0" : "");
}

/* A piece to an object, so that the server finds no missing rows to warn of. */
static sp_value pieces_of(sp_pool *pool, const sp_sampling *rows) {
    sp_value pieces = sp_list();
    for (size_t first = 0, end; first < rows->count; first = end + 1) {
        for (end = first; end < rows->count && !isnan(rows->y[end]);)
            end++;
        sp_list_add(
            pool, &pieces,
            samples_object(
                pool, &(arrays){.x = rows->x + first, .y = rows->y + first, .count = end - first}));
    }
    return pieces;
}

static bool add_callback(sp_context *cx, splineplot_figure *figure, void *data) {
    sp_callback *callback = data;
    sp_options plot;
    sp_sampling rows;
    if (!callback->function)
        return sp_require(cx, NULL, "function");
    if (!sp_figure_settings(cx, figure, SP_SCOPE_PLOT, figure->panel, &plot))
        return false;
    callback->log[0] = sp_option_on(plot, "logx");
    callback->log[1] = sp_option_on(plot, "logy");
    if (!check_range(cx, callback->range, callback->log[0]) ||
        !sp_sample_callback(cx, callback, &rows))
        return false;
    return add_group(cx, figure,
                     (sp_group){.contents = pieces_of(cx->pool, &rows),
                                .pole_view = rows.has_pole ? rows.view : (sp_range){0, 0}});
}

splineplot_status splineplot_add_function(splineplot_figure *figure,
                                          double (*function)(double x, void *data), void *data,
                                          double low, double high) {
    return sp_change_figure(
        figure, add_callback,
        &(sp_callback){.function = function, .data = data, .range = {low, high}});
}

typedef struct {
    const char *text;
    sp_range range;
} words;

static bool add_expression(sp_context *cx, splineplot_figure *figure, void *data) {
    const words *given = data;
    if (!sp_require(cx, given->text, "expression") || !check_range(cx, given->range, false))
        return false;
    sp_value object = new_object(cx->pool, "function");
    sp_map_set(cx->pool, &object, "expr", sp_str(sp_format(cx->pool, "%s", given->text)));
    sp_map_set(cx->pool, &object, "range",
               SP_LIST(cx->pool, sp_real(given->range.low), sp_real(given->range.high)));
    return add_group(cx, figure, (sp_group){.contents = SP_LIST(cx->pool, object)});
}

splineplot_status splineplot_add_expression(splineplot_figure *figure, const char *expression,
                                            double low, double high) {
    return sp_change_figure(figure, add_expression, &(words){expression, {low, high}});
}

static bool add_file(sp_context *cx, splineplot_figure *figure, void *data) {
    const char *path = ((const words *)data)->text;
    sp_group group = {0};
    if (!sp_require(cx, path, "path"))
        return false;
    SP_APPEND(cx->pool, group.words, group.count, sp_format(cx->pool, "%s", path));
    return add_group(cx, figure, group);
}

splineplot_status splineplot_add_file(splineplot_figure *figure, const char *path) {
    return sp_change_figure(figure, add_file, &(words){.text = path});
}

static bool add_text(sp_context *cx, splineplot_figure *figure, void *data) {
    const char *text = ((const words *)data)->text;
    return sp_require(cx, text, "text") &&
           add_group(cx, figure, (sp_group){.contents = sp_str(sp_format(cx->pool, "%s", text))});
}

splineplot_status splineplot_add_text(splineplot_figure *figure, const char *text) {
    return sp_change_figure(figure, add_text, &(words){.text = text});
}

static bool open_stored(sp_context *cx, splineplot_figure *figure, void *data) {
    const char *plot = ((const words *)data)->text;
    figure->opened = plot ? sp_format(cx->pool, "%s", plot) : NULL;
    return sp_require(cx, plot, "plot");
}

splineplot_status splineplot_open(splineplot_figure *figure, const char *plot) {
    /* The argument may be the figure's own id, which clearing would erase. */
    char id[SP_ID_LENGTH + 1];
    if (figure && plot == figure->id)
        plot = memcpy(id, plot, sizeof id);
    splineplot_clear(figure);
    splineplot_status status = sp_change_figure(figure, open_stored, &(words){.text = plot});
    return status == SPLINEPLOT_OK ? splineplot_fit(figure) : status;
}

static bool add_panel(sp_context *cx, splineplot_figure *figure, void *unused) {
    (void)unused;
    if (figure->count == 0 || figure->groups[figure->count - 1].panel != figure->panel)
        return sp_fail(cx, SP_USAGE, "the present panel is empty; add a source to it first");
    return ++figure->panel < SP_MAX_PANELS ||
           sp_fail(cx, SP_LIMIT, "a figure may have %d panels", SP_MAX_PANELS);
}

splineplot_status splineplot_add_panel(splineplot_figure *figure) {
    return sp_change_figure(figure, add_panel, NULL);
}
