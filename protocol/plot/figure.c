#include "protocol/plot/figure.h"

#include "protocol/options/marks.h"
#include "protocol/plot/polar.h"
#include "protocol/plot/view.h"

#include <math.h>

bool sp_has_y2(const sp_plot *plot, size_t panel) {
    for (size_t i = 0; i < plot->count; i++)
        if (plot->objects[i].y2 && plot->objects[i].panel == panel)
            return true;
    return false;
}

bool sp_is_figure(const sp_plot *plot) {
    return plot->panel_count > 0 || sp_has_y2(plot, 0);
}

static const sp_option *row_at(sp_options options, size_t index) {
    return sp_option_find(sp_option_name_at(options, index), ~0U, NULL);
}

static int format_of(sp_options options) {
    sp_value annotations = sp_get(options.map, "annotate");
    int format = 1;
    for (size_t i = 0; i < sp_length(options.map); i++) {
        const sp_option *row = row_at(options, i);
        if (!row->newer || sp_word_index(row->newer, sp_option_text(options, row->name)) >= 0)
            format = SP_MAX(format, row->format);
    }
    for (size_t i = 0; i < sp_length(annotations); i++) {
        sp_reference text = sp_reference_of(sp_item(annotations, i));
        if (text.at[0].on_frame || text.at[1].on_frame || !sp_is_nil(text.style.map))
            format = SP_MAX(format, 2);
    }
    return format;
}

int sp_plot_format(const sp_plot *plot) {
    int format = SP_MAX(sp_is_figure(plot) ? 2 : 1, format_of(plot->options));
    format = SP_MAX(format, format_of((sp_options){sp_get(plot->options.map, "fit_defaults")}));
    for (size_t i = 0; i < plot->count; i++) {
        const sp_object *object = &plot->objects[i];
        format = SP_MAX(format, format_of(object->style));
        if (object->color_values || object->size_values)
            format = SP_MAX(format, 2);
    }
    return format;
}

sp_options sp_panel_options(sp_pool *pool, const sp_plot *plot, size_t panel) {
    return plot->panel_count ? sp_options_merge(pool, plot->options, plot->panels[panel].options)
                             : plot->options;
}

sp_options sp_options_of_whole(sp_pool *pool, sp_options options, bool whole) {
    sp_options kept = {sp_map()};
    for (size_t i = 0; i < sp_length(options.map); i++) {
        const char *key = sp_text_of(pool, sp_key_at(options.map, i));
        const sp_option *option = sp_option_find(key, ~0U, NULL);
        if ((option && option->whole) == whole)
            sp_map_set(pool, &kept.map, option ? option->name : key, sp_value_at(options.map, i));
    }
    return kept;
}

sp_options sp_y2_options(sp_pool *pool, sp_options options) {
    static const char *const names[][2] = {
        {"ylabel", "y2label"}, {"yrange", "y2range"}, {"yticks", "y2ticks"}, {"logy", "logy2"}};
    for (size_t i = 0; i < SP_COUNT(names); i++)
        sp_options_set(pool, &options, names[i][0], sp_get(options.map, names[i][1]));
    sp_options_set(pool, &options, "ydate", sp_nil());
    return options;
}

static sp_plot without_objects(const sp_plot *plot) {
    sp_plot part = *plot;
    part.objects = NULL;
    part.panels = NULL;
    part.count = part.panel_count = 0;
    part.dimension = 2;
    return part;
}

sp_plot sp_panel_plot(sp_pool *pool, const sp_plot *plot, size_t panel) {
    if (plot->panel_count == 0)
        return *plot;
    sp_plot part = without_objects(plot);
    part.options = sp_panel_options(pool, plot, panel);
    part.view = plot->panels[panel].view;
    part.y2_view = plot->panels[panel].y2_view;
    for (size_t i = 0; i < plot->count; i++)
        if (plot->objects[i].panel == panel) {
            sp_plot_add(pool, &part, &plot->objects[i]);
            part.objects[part.count - 1].panel = 0;
        }
    return part;
}

sp_plot sp_axis_plot(sp_pool *pool, const sp_plot *plot, bool y2) {
    sp_plot part = without_objects(plot);
    if (y2) {
        part.options = sp_y2_options(pool, plot->options);
        part.view.axis[1] = plot->y2_view;
    }
    for (size_t i = 0; i < plot->count; i++)
        if (plot->objects[i].y2 == y2) {
            sp_plot_add(pool, &part, &plot->objects[i]);
            part.objects[part.count - 1].y2 = false;
        }
    return part;
}

bool sp_take_panel(sp_context *cx, sp_options *options, sp_plot *plot) {
    static const char *const of_figures[] = {"layout", "share",        "widths",       "heights",
                                             "gap",    "panel_labels", "figure_title", "inset"};
    size_t panel = sp_option_count(*options, "panel"), count = SP_MAX(plot->panel_count, (size_t)1);
    if (!sp_option_given(*options, "panel"))
        return true;
    if (panel >= count)
        return sp_fail(cx, SP_USAGE, "there is no panel %zu; --panel counts from 0 to %zu", panel,
                       count - 1);
    sp_options_set(cx->pool, options, "panel", sp_nil());
    *plot = sp_panel_plot(cx->pool, plot, panel);
    for (size_t i = 0; i < SP_COUNT(of_figures); i++)
        sp_options_set(cx->pool, &plot->options, of_figures[i], sp_nil());
    return true;
}

bool sp_shares_axis(sp_options options, size_t axis) {
    return sp_option_is(options, "share", "both") ||
           sp_option_is(options, "share", sp_axis_name(axis));
}

bool sp_can_share(const sp_plot *panel, sp_options options) {
    return !sp_option_given(options, "inset") && !sp_is_in_space(panel, options);
}

/* A few panels on one shared axis read best in a single line along it. */
sp_grid_shape sp_figure_shape(sp_options options, size_t count) {
    const size_t most_stacked = 5, most_abreast = 3;
    sp_value layout = sp_get(options.map, "layout");
    size_t columns = sp_length(sp_get(options.map, "widths")),
           rows = sp_length(sp_get(options.map, "heights"));
    if (!sp_is_nil(layout))
        return (sp_grid_shape){(size_t)sp_number_of(sp_item(layout, 0)),
                               (size_t)sp_number_of(sp_item(layout, 1))};
    count = SP_MAX(count, (size_t)1);
    if (columns == 0)
        columns = rows ? (count + rows - 1) / rows
                  : sp_option_is(options, "share", "x") && count <= most_stacked ? 1
                  : sp_shares_axis(options, 1) && count <= most_abreast
                      ? count
                      : (size_t)ceil(sqrt((double)count));
    return (sp_grid_shape){rows ? rows : (size_t)ceil((double)count / (double)columns), columns};
}

static bool check_shape(sp_context *cx, sp_options options, size_t count) {
    sp_grid_shape shape = sp_figure_shape(options, count);
    if (shape.rows * shape.columns < count)
        return sp_fail(cx, SP_USAGE,
                       "a layout of %zux%zu is too small for %zu panels; give a larger --layout",
                       shape.rows, shape.columns, count);
    for (size_t axis = 0; axis < 2; axis++) {
        const char *name = axis ? "heights" : "widths";
        size_t given = sp_length(sp_get(options.map, name)),
               wanted = axis ? shape.rows : shape.columns;
        if (!sp_option_given(options, "layout"))
            wanted = SP_MIN(wanted, count);
        if (sp_option_given(options, name) && given != wanted)
            return sp_fail(cx, SP_USAGE, "--%s has %zu number%s for %zu %s%s", name, given,
                           sp_plural(given), wanted, axis ? "row" : "column", sp_plural(wanted));
    }
    return true;
}

static bool check_shared(sp_context *cx, sp_options first, sp_options other) {
    for (size_t axis = 0; axis < 2; axis++) {
        const char *name = sp_axis_name(axis);
        if (!sp_shares_axis(other, axis))
            continue;
        bool log = sp_axis_is_log(first, axis) != sp_axis_is_log(other, axis);
        if (log || sp_axis_is_date(first, axis) != sp_axis_is_date(other, axis))
            return sp_fail(cx, SP_USAGE,
                           "the shared %s axis %s in only some of the panels; give --%s%s%s to "
                           "each, or leave out --share",
                           name, log ? "is logarithmic" : "has dates", log ? "log" : "", name,
                           log ? "" : "date");
    }
    return true;
}

bool sp_check_figure(sp_context *cx, const sp_plot *plot, sp_options given) {
    sp_options first = {0};
    size_t tiles = 0, sharing = 0;
    for (size_t i = 0; i < SP_MAX(plot->panel_count, (size_t)1); i++) {
        sp_plot panel = sp_panel_plot(cx->pool, plot, i);
        sp_options options = sp_options_merge(cx->pool, panel.options, given);
        if (i == 0 && sp_option_given(options, "inset"))
            return sp_fail(cx, SP_USAGE,
                           "--inset lays a panel inside the one before, so it belongs after a ++");
        if (!sp_check_polar(cx, &panel, options))
            return false;
        if (sp_has_y2(&panel, 0) && sp_is_in_space(&panel, options))
            return sp_fail(cx, SP_USAGE, "a plot in space has no right-hand axis; leave out --y2");
        if (plot->panel_count == 0 && !sp_has_y2(plot, 0) &&
            (sp_option_given(options, "y2label") || sp_option_given(options, "y2range")))
            sp_warn(cx, "there is no right-hand axis, since no group has --y2");
        tiles += !sp_option_given(options, "inset");
        if (!sp_can_share(&panel, options))
            continue;
        first = sharing++ ? first : options;
        if (!check_shared(cx, first, options))
            return false;
    }
    return check_shape(cx, sp_options_merge(cx->pool, plot->options, given), tiles);
}

/* A shared axis runs the way that it does in the first panel. */
static sp_range joined(sp_range all, sp_range range) {
    sp_range both = {fmin(fmin(all.low, all.high), fmin(range.low, range.high)),
                     fmax(fmax(all.low, all.high), fmax(range.low, range.high))};
    return isnan(all.low) ? range : all.low > all.high ? (sp_range){both.high, both.low} : both;
}

static void set_view(sp_plot *plot, sp_options options) {
    plot->view = sp_plot_view(plot, options);
    plot->y2_view = sp_has_y2(plot, 0) ? sp_plot_y2_view(plot, options) : (sp_range){0, 1};
}

void sp_set_views(sp_pool *pool, sp_plot *plot, sp_options given) {
    sp_options whole = sp_options_merge(pool, plot->options, given);
    sp_range shared[2] = {{NAN, NAN}, {NAN, NAN}},
             shared_y2[2] = {{NAN, NAN}, {NAN, NAN}}; /* linear and logarithmic */
    if (plot->panel_count == 0) {
        set_view(plot, whole);
        return;
    }
    bool *shares = SP_NEW(pool, bool, plot->panel_count);
    sp_range **right = SP_NEW(pool, sp_range *, plot->panel_count);
    plot->panels = sp_copy(pool, plot->panels, plot->panel_count, sizeof *plot->panels);
    for (size_t i = 0; i < plot->panel_count; i++) {
        sp_plot panel = sp_panel_plot(pool, plot, i);
        sp_options options =
            sp_options_merge(pool, panel.options, sp_given_to_panel(pool, panel.options, given));
        set_view(&panel, options);
        plot->panels[i].view = panel.view;
        plot->panels[i].y2_view = panel.y2_view;
        shares[i] = sp_can_share(&panel, options);
        for (size_t axis = 0; axis < 2 && shares[i]; axis++)
            shared[axis] = joined(shared[axis], panel.view.axis[axis]);
        if (shares[i] && sp_shares_axis(whole, 1) && sp_has_y2(&panel, 0)) {
            right[i] = &shared_y2[sp_option_on(options, "logy2")];
            *right[i] = joined(*right[i], panel.y2_view);
        }
    }
    for (size_t i = 0; i < plot->panel_count; i++) {
        for (size_t axis = 0; axis < 2; axis++)
            if (shares[i] && sp_shares_axis(whole, axis))
                plot->panels[i].view.axis[axis] = shared[axis];
        if (right[i])
            plot->panels[i].y2_view = *right[i];
    }
    plot->view = plot->panels[0].view;
}

sp_options sp_given_to_panel(sp_pool *pool, sp_options own, sp_options given) {
    static const char *const kept[] = {"xrange", "yrange", "title", "xlabel", "ylabel"};
    for (size_t i = 0; i < SP_COUNT(kept) && sp_option_given(own, "inset"); i++)
        sp_options_set(pool, &given, kept[i], sp_nil());
    return given;
}
