#include "driver/scene/polar_grid.h"

#include <math.h>

/* In degrees: between the first two of the usual spokes. */
static const double RING_LABEL_ANGLE = 22.5;
/* The least distance from ring to ring, in points, and the most rings. */
static const double RING_SPACING = 22, MOST_RINGS = 6;

static double rim_of(const sp_viewport *viewport) {
    return sp_rect_width(viewport->rect) / 2;
}

static sp_xy point_at(const sp_viewport *viewport, double degrees, double distance) {
    const sp_rect *rect = &viewport->rect;
    return (sp_xy){(rect->left + rect->right) / 2 + distance * cos(degrees * M_PI / 180),
                   (rect->top + rect->bottom) / 2 - distance * sin(degrees * M_PI / 180)};
}

/* With their values as distances on the page. */
static sp_ticks rings_of(sp_pool *pool, sp_options options, const sp_viewport *viewport) {
    sp_scale radii = sp_scale_new((sp_range){0, fabs(viewport->scale[1].range.high)}, false, false);
    sp_ticks ticks = sp_scale_ticks(pool, &radii, sp_get(options.map, "yticks"),
                                    fmax(3, fmin(MOST_RINGS, rim_of(viewport) / RING_SPACING)));
    size_t kept = 0;
    for (size_t i = 0; i < ticks.count; i++) {
        double share = sp_scale_fraction(&radii, ticks.items[i].value, false);
        if (share > 0)
            ticks.items[kept++] = (sp_tick){share * rim_of(viewport), ticks.items[i].label};
    }
    ticks.count = kept;
    return ticks;
}

/* With their values in degrees. */
static sp_ticks spokes_of(sp_pool *pool, sp_options options) {
    sp_value wish = sp_get(options.map, "xticks");
    if (sp_is_list(wish) || sp_is_word(wish, "none")) {
        sp_scale turn = sp_scale_new((sp_range){0, 360}, false, false);
        sp_ticks given = sp_scale_ticks(pool, &turn, wish, 8);
        for (sp_tick *it = given.items; it < given.items + given.count; it++)
            if (sp_same(it->label, sp_format(pool, "%g", it->value)))
                it->label = sp_format(pool, "%s°", it->label);
        return given;
    }
    sp_ticks spokes = {.count = sp_is_number(wish) ? (size_t)sp_number_of(wish) : 8};
    spokes.items = SP_NEW(pool, sp_tick, spokes.count);
    for (size_t i = 0; i < spokes.count; i++) {
        double degrees = 360 * (double)i / (double)spokes.count;
        spokes.items[i] = (sp_tick){degrees, sp_format(pool, "%.4g°", degrees)};
    }
    return spokes;
}

sp_polar_label *sp_polar_labels(sp_pool *pool, sp_options options, const sp_viewport *viewport,
                                double gap, size_t *count) {
    sp_ticks spokes = spokes_of(pool, options), rings = rings_of(pool, options, viewport);
    sp_polar_label *labels = SP_NEW(pool, sp_polar_label, spokes.count + rings.count + 1);
    *count = 0;
    for (const sp_tick *it = spokes.items; it < spokes.items + spokes.count; it++) {
        double c = cos(it->value * M_PI / 180), s = sin(it->value * M_PI / 180),
               reach = 2 * fmax(fabs(c), fabs(s));
        labels[(*count)++] = (sp_polar_label){it->label,
                                              point_at(viewport, it->value, rim_of(viewport) + gap),
                                              {0.5 - c / reach, 0.5 + s / reach},
                                              true};
    }
    for (const sp_tick *it = rings.items; it < rings.items + rings.count; it++)
        labels[(*count)++] = (sp_polar_label){
            it->label, point_at(viewport, RING_LABEL_ANGLE, it->value), {0.5, 0.5}, false};
    if (rings.note)
        labels[(*count)++] =
            (sp_polar_label){rings.note,
                             point_at(viewport, RING_LABEL_ANGLE + 8, rim_of(viewport) + gap),
                             {0, 1},
                             false};
    return labels;
}

static void trace_ring(const sp_canvas *canvas, const sp_frame *frame, double radius) {
    sp_xy centre = point_at(&frame->viewport, 0, 0);
    cairo_new_sub_path(canvas->cairo);
    cairo_arc(canvas->cairo, centre.x, centre.y, radius, 0, 2 * M_PI);
    cairo_close_path(canvas->cairo);
}

void sp_polar_trace_rim(const sp_canvas *canvas, const sp_frame *frame) {
    trace_ring(canvas, frame, rim_of(&frame->viewport));
}

void sp_polar_draw_grid(const sp_canvas *canvas, const sp_frame *frame) {
    const sp_viewport *viewport = &frame->viewport;
    if (sp_option_given(frame->options, "gridlines") && !sp_option_on(frame->options, "gridlines"))
        return;
    sp_ticks spokes = spokes_of(canvas->cx->pool, frame->options),
             rings = rings_of(canvas->cx->pool, frame->options, viewport);
    for (size_t i = 0; i < rings.count; i++)
        trace_ring(canvas, frame, rings.items[i].value);
    for (size_t i = 0; i < spokes.count; i++) {
        sp_xy centre = point_at(viewport, 0, 0),
              end = point_at(viewport, spokes.items[i].value, rim_of(viewport));
        cairo_move_to(canvas->cairo, centre.x, centre.y);
        cairo_line_to(canvas->cairo, end.x, end.y);
    }
    sp_canvas_rules(canvas, canvas->faint);
}

/* A ring's label is left out if it would run into the one before. */
static void draw_labels(const sp_canvas *canvas, const sp_frame *frame) {
    size_t count;
    double em = frame->font_size, free_from = -INFINITY;
    sp_polar_label *labels = sp_polar_labels(canvas->cx->pool, frame->options, &frame->viewport,
                                             SP_LABEL_GAP * em, &count);
    for (const sp_polar_label *it = labels; it < labels + count; it++) {
        sp_text text = sp_text_new(canvas, it->text, it->angle ? em : 0.85 * em, INFINITY);
        if (!it->angle && it->anchor.x > 0) {
            if (it->at.x - text.width / 2 < free_from)
                continue;
            free_from = it->at.x + text.width / 2;
        }
        sp_text_draw(canvas, &text, it->at, it->anchor, 0);
    }
}

void sp_polar_draw_axes(const sp_canvas *canvas, const sp_frame *frame) {
    const sp_viewport *viewport = &frame->viewport;
    double em = frame->font_size, rim = rim_of(viewport);
    sp_polar_trace_rim(canvas, frame);
    sp_canvas_rules(canvas, canvas->ink);
    if (frame->wordless)
        return;
    draw_labels(canvas, frame);
    sp_text_draw(canvas, &frame->axis[0].title,
                 point_at(viewport, 270, rim + SP_POLAR_TOP_ROOM * em), (sp_xy){0.5, 0}, 0);
    sp_text_draw(canvas, &frame->axis[1].title,
                 point_at(viewport, 180, rim + SP_POLAR_SIDE_ROOM * em), (sp_xy){0.5, 1}, 90);
}
