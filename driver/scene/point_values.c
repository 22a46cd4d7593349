#include "driver/scene/point_values.h"

#include "driver/scene/colorbar.h"

#include <math.h>

enum {
    BANDS = 256
};
/* The default width of the largest marker, in points. */
static const double LARGEST_MARKER = 18;

sp_range sp_color_values_extent(const sp_job *job) {
    sp_range extent = {INFINITY, -INFINITY};
    double bound = sp_option_on(job->options, "logz") ? 0 : -INFINITY;
    for (size_t k = 0; k < job->plot->count; k++) {
        const sp_object *object = &job->plot->objects[k];
        for (size_t i = 0; object->color_values && i < object->points.count; i++) {
            double value = object->color_values[i];
            extent.low = value > bound && value < extent.low ? value : extent.low;
            extent.high = value > bound && value > extent.high ? value : extent.high;
        }
    }
    return extent;
}

double sp_largest_size_value(const sp_job *job) {
    double largest = job->largest_size;
    for (size_t k = 0; k < job->plot->count; k++) {
        const sp_object *object = &job->plot->objects[k];
        for (size_t i = 0; object->size_values && i < object->points.count; i++)
            largest = object->size_values[i] > largest ? object->size_values[i] : largest;
    }
    return largest;
}

static const sp_color_scale *new_scale(sp_context *cx, const sp_job *job) {
    bool log = sp_option_on(job->options, "logz");
    sp_range range = sp_job_color_range(job);
    if (log && !(range.low > 0 && range.high > 0)) {
        sp_set_error(cx, SP_USAGE,
                     "logarithmic colours need values and a --color-range above zero; change "
                     "those, or leave out --logz");
        return NULL;
    }
    sp_color_scale *colors = SP_NEW(cx->pool, sp_color_scale, 1);
    colors->scale = sp_scale_new(range, log, sp_option_on(job->options, "color_dates"));
    colors->palette = sp_palette_even(cx->pool, sp_job_colormap(cx->pool, job), BANDS);
    return colors;
}

void sp_scale_point_values(const sp_canvas *canvas, const sp_job *job, sp_marks *marks) {
    const size_t solid_symbols = 4;
    const sp_color_scale *colors = NULL;
    double largest = marks->count ? sp_largest_size_value(job) : 0;
    for (size_t i = 0; i < marks->count; i++) {
        sp_mark *mark = &marks->items[i];
        sp_pen *pen = &mark->pen;
        if (mark->object->size_values) {
            mark->largest_size = largest;
            if (!sp_option_given(pen->style, "symbol_size"))
                pen->marker_size = LARGEST_MARKER * canvas->page.look;
        }
        if (!mark->object->color_values || sp_option_is(pen->style, "colormap", "none"))
            continue;
        mark->colors = colors = colors ? colors : new_scale(canvas->cx, job);
        /* Colour is taken, so symbols tell the series apart. */
        pen->color = (sp_color){0.5, 0.5, 0.5, pen->color.alpha};
        if (!sp_option_given(pen->style, "symbol") && sp_option_given(pen->style, "label"))
            pen->symbol = (int)(mark->object->series % solid_symbols);
    }
}

static uint32_t *colors_of(sp_context *cx, const sp_mark *mark) {
    uint32_t *colors = sp_resize(cx->pool, NULL, mark->markers.count, sizeof *colors);
    const sp_scale *scale = &mark->colors->scale;
    double low = scale->span.low, unit = SP_PALETTE_LOOKUP / sp_width(scale->span);
    bool off_scale = false, affine = !scale->log && isnormal(unit);
    for (size_t i = 0; i < mark->markers.count; i++) {
        double value = mark->object->color_values[mark->rows[i]],
               place = affine ? (value - low) * unit
                              : SP_PALETTE_LOOKUP * sp_scale_fraction(scale, value, false);
        size_t step = place >= SP_PALETTE_LOOKUP ? SP_PALETTE_LOOKUP - 1
                      : place > 0                ? (size_t)place
                                                 : 0;
        bool grey = scale->log && value <= 0;
        colors[i] = grey ? sp_pack_color(mark->pen.color) : mark->colors->palette->lookup[step];
        off_scale |= grey;
    }
    if (off_scale)
        sp_warn(cx, "values of zero or less have no logarithmic colour, so their points are grey");
    return colors;
}

void sp_draw_markers(const sp_canvas *canvas, const sp_mark *mark) {
    float *shares = NULL;
    if (!mark->rows || mark->markers.count == 0) {
        sp_pen_mark(canvas, &mark->pen, mark->markers.points, mark->markers.count);
        return;
    }
    if (mark->object->size_values)
        shares = SP_NEW(canvas->cx->pool, float, mark->markers.count);
    for (size_t i = 0; shares && mark->largest_size > 0 && i < mark->markers.count; i++)
        shares[i] = (float)sqrt(mark->object->size_values[mark->rows[i]] / mark->largest_size);
    sp_pen_mark_each(canvas, &mark->pen, mark->markers,
                     mark->colors ? colors_of(canvas->cx, mark) : NULL, shares);
}
