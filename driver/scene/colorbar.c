#include "driver/scene/colorbar.h"

#include "driver/scene/point_values.h"

#include <math.h>

/* In units of the font size. */
static const double LEAD = 1.2, WIDTH = 1.1, TICK_LENGTH = 0.3, GAP = 0.3, TICK_SPACING = 2.3,
                    CLOSEST_TICKS = 1.3;

/* The steps whose labels have room, as a value of `zticks`; nil if they are too few for a scale. */
static sp_value steps_with_room(const sp_canvas *canvas, const sp_color_scale *colors,
                                double length) {
    sp_value *kept = SP_NEW(canvas->cx->pool, sp_value, colors->steps.count);
    size_t count = 0;
    double last = -INFINITY;
    for (size_t i = 0; i < colors->steps.count; i++) {
        double at = length * sp_scale_fraction(&colors->scale, colors->steps.items[i], false);
        if (fabs(at - last) >= CLOSEST_TICKS * canvas->font_size) {
            kept[count++] = SP_LIST(canvas->cx->pool, sp_real(colors->steps.items[i]));
            last = at;
        }
    }
    /* Among many steps, round values read better than every so many of them. */
    return count >= 2 && 2 * count >= colors->steps.count
               ? sp_list_of(canvas->cx->pool, kept, count)
               : sp_nil();
}

sp_colorbar sp_colorbar_new(const sp_canvas *canvas, const sp_job *job, sp_color_scale colors,
                            double length, const char *title) {
    sp_colorbar bar = {.colors = colors};
    if (colors.palette && colors.palette->count && !canvas->record->colors)
        canvas->record->colors = sp_copy(canvas->cx->pool, &colors, 1, sizeof colors);
    if (!colors.palette || !sp_option_on(job->options, "colorbar") ||
        (sp_option_is(job->options, "axes", "none") && !sp_option_given(job->options, "colorbar")))
        return bar;
    double em = canvas->font_size, widest = 0;
    sp_value wish = sp_get(job->options.map, "zticks");
    if (sp_is_nil(wish))
        wish = steps_with_room(canvas, &colors, length);
    /* Two ticks make a poor scale, so they stand closer on a short bar if they can. */
    double intervals = fmax(3, fmin(length / (TICK_SPACING * em), 9));
    do {
        bar.ticks = sp_generous_ticks(canvas->cx->pool, &colors.scale, wish, intervals);
        intervals *= 1.2;
    } while (bar.ticks.count < 3 && intervals < fmin(length / (CLOSEST_TICKS * em), 12));
    bar.labels = SP_NEW(canvas->cx->pool, sp_text, bar.ticks.count);
    for (size_t i = 0; i < bar.ticks.count; i++) {
        bar.labels[i] = sp_text_new(canvas, bar.ticks.items[i].label, em, INFINITY);
        widest = fmax(widest, bar.labels[i].width);
    }
    if (bar.ticks.note)
        title =
            title ? sp_format(canvas->cx->pool, "%s (%s)", title, bar.ticks.note) : bar.ticks.note;
    bar.title = sp_text_new(canvas, title, 1.1 * em, length);
    bar.room = (LEAD + WIDTH + TICK_LENGTH + GAP) * em + widest +
               (bar.title.layout ? 2 * GAP * em + bar.title.height : 0);
    return bar;
}

/* Each band runs on under the next, so that no seam shows. */
static void draw_bands(const sp_canvas *canvas, const sp_palette *palette, sp_rect rect) {
    double length = sp_rect_height(rect), pixel = canvas->page.pixel;
    for (size_t i = 0; i < palette->count; i++) {
        double from = i ? length * palette->edges[i - 1] : 0,
               to = i + 1 < palette->count ? length * palette->edges[i] : length;
        sp_rect band = {rect.left, fmax(rect.top, rect.bottom - to - 1.5), rect.right,
                        rect.bottom - from};
        if (!canvas->vector) {
            band.top = round((rect.bottom - to) / pixel) * pixel;
            band.bottom = round(band.bottom / pixel) * pixel;
        }
        if (band.top >= band.bottom)
            continue;
        sp_canvas_color(canvas, sp_unpack_color(palette->colors[i], 1));
        sp_canvas_rectangle(canvas, band);
        cairo_fill(canvas->cairo);
    }
}

static double level_of(const sp_canvas *canvas, const sp_colorbar *bar, sp_rect rect, size_t tick) {
    double fraction = sp_scale_fraction(&bar->colors.scale, bar->ticks.items[tick].value, false);
    return sp_canvas_snap(canvas, rect.bottom - fmax(0, fmin(fraction, 1)) * sp_rect_height(rect));
}

void sp_colorbar_draw(const sp_canvas *canvas, const sp_colorbar *bar, sp_rect beside) {
    if (bar->room == 0)
        return;
    double em = canvas->font_size;
    sp_rect rect = {sp_canvas_snap(canvas, beside.right + LEAD * em),
                    sp_canvas_snap(canvas, beside.top),
                    sp_canvas_snap(canvas, beside.right + (LEAD + WIDTH) * em),
                    sp_canvas_snap(canvas, beside.bottom)};
    draw_bands(canvas, bar->colors.palette, rect);
    sp_canvas_color(canvas, canvas->ink);
    sp_canvas_rectangle(canvas, rect);
    for (size_t i = 0; i < bar->ticks.count; i++) {
        cairo_move_to(canvas->cairo, rect.right, level_of(canvas, bar, rect, i));
        cairo_rel_line_to(canvas->cairo, TICK_LENGTH * em, 0);
    }
    cairo_set_line_width(canvas->cairo, canvas->rule);
    cairo_set_line_cap(canvas->cairo, CAIRO_LINE_CAP_BUTT);
    cairo_set_line_join(canvas->cairo, CAIRO_LINE_JOIN_MITER);
    cairo_stroke(canvas->cairo);
    for (size_t i = 0; i < bar->ticks.count; i++)
        sp_text_draw(canvas, &bar->labels[i],
                     (sp_xy){rect.right + (TICK_LENGTH + GAP) * em, level_of(canvas, bar, rect, i)},
                     (sp_xy){0, 0.5}, 0);
    sp_text_draw(canvas, &bar->title,
                 (sp_xy){beside.right + bar->room, (rect.top + rect.bottom) / 2}, (sp_xy){0.5, 1},
                 90);
}

const char *sp_surface_colormap(sp_options style) {
    const char *named = sp_option_text(style, "colormap"), *look = sp_option_text(style, "style");
    if (named && !sp_same(named, "none"))
        return named;
    bool plain =
        named || sp_option_given(style, "color") || sp_word_index("wireframe|hidden", look) >= 0;
    return plain && sp_word_index("heatmap|cells|filledcontour", look) < 0 ? NULL : "viridis";
}

bool sp_style_has_bands(sp_options style) {
    return sp_option_is(style, "style", "filledcontour") ||
           (sp_word_index("heatmap|cells", sp_option_text(style, "style")) >= 0 &&
            (sp_option_given(style, "contours") || sp_option_given(style, "levels")));
}

/* Finds the style of the first surface with a colour map, which is the one that the bar shows. */
static bool find_bar_style(sp_pool *pool, const sp_job *job, sp_options *style) {
    for (size_t i = 0; i < job->plot->count; i++) {
        if (job->plot->objects[i].type != SP_TP_NURBS)
            continue;
        *style = sp_options_merge(pool, job->plot->objects[i].style, job->given);
        if (sp_surface_colormap(*style))
            return true;
    }
    return false;
}

const char *sp_job_colormap(sp_pool *pool, const sp_job *job) {
    sp_options style;
    if (find_bar_style(pool, job, &style))
        return sp_surface_colormap(style);
    for (size_t i = 0; i < job->plot->count; i++) {
        if (!job->plot->objects[i].color_values)
            continue;
        const char *named = sp_option_text(
            sp_options_merge(pool, job->plot->objects[i].style, job->given), "colormap");
        if (!named || !sp_same(named, "none"))
            return named ? named : "viridis";
    }
    return NULL;
}

bool sp_jobs_step_alike(sp_pool *pool, const sp_job *a, const sp_job *b) {
    sp_options first, second;
    bool first_steps = find_bar_style(pool, a, &first) && sp_style_has_bands(first),
         second_steps = find_bar_style(pool, b, &second) && sp_style_has_bands(second);
    if (!first_steps || !second_steps)
        return first_steps == second_steps;
    sp_numbers these = sp_option_numbers(pool, first, "levels"),
               those = sp_option_numbers(pool, second, "levels");
    bool alike =
        these.count == those.count &&
        (these.count || sp_option_count(first, "contours") == sp_option_count(second, "contours"));
    for (size_t i = 0; alike && i < these.count; i++)
        alike = these.items[i] == those.items[i];
    return alike;
}

/* A single value stands in the middle of its scale. */
static sp_range colored_extent(const sp_job *job) {
    sp_range values = sp_color_values_extent(job);
    if (job->plot->dimension == 3 || values.low > values.high)
        return sp_job_view(job).axis[2];
    double margin = values.low < values.high ? 0 : values.low == 0 ? 1 : fabs(values.low) / 10;
    return (sp_range){values.low - margin, values.high + margin};
}

sp_range sp_job_color_range(const sp_job *job) {
    sp_range z = colored_extent(job), given = sp_option_range(job->options, "color_range");
    return (sp_range){isnan(given.low) ? fmin(z.low, z.high) : given.low,
                      isnan(given.high) ? fmax(z.low, z.high) : given.high};
}

sp_colorbar sp_colorbar_ahead(const sp_canvas *canvas, const sp_job *job, double length) {
    static const sp_palette no_colors = {0};
    sp_color_scale colors = {sp_scale_new(sp_job_color_range(job),
                                          sp_option_on(job->options, "logz"),
                                          sp_option_on(job->options, "color_dates")),
                             .palette = sp_job_colormap(canvas->cx->pool, job) ? &no_colors : NULL};
    sp_colorbar bar =
        sp_colorbar_new(canvas, job, colors, length, sp_option_text(job->options, "zlabel"));
    /* The levels of filled contours are not known yet, and may need a point and a digit more. */
    bool stepped = sp_option_is(job->given, "style", "filledcontour");
    for (size_t i = 0; i < job->plot->count; i++)
        stepped |= sp_option_is(job->plot->objects[i].style, "style", "filledcontour");
    bar.room += stepped && bar.room > 0 ? canvas->font_size : 0;
    return bar;
}
