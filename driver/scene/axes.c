#include "driver/scene/axes.h"

#include "driver/scene/polar_grid.h"

#include <math.h>

static const double MINOR_LENGTH = 0.55; /* of a tick's */

/* Adds a line across an axis, at a value. */
static void add_rule(const sp_canvas *canvas, const sp_frame *frame, size_t axis, double value,
                     double from, double to) {
    double at = sp_canvas_snap(canvas, sp_frame_along(frame, axis, value));
    from = sp_canvas_snap(canvas, from);
    to = sp_canvas_snap(canvas, to);
    cairo_move_to(canvas->cairo, axis == 0 ? at : from, axis == 0 ? from : at);
    cairo_line_to(canvas->cairo, axis == 0 ? at : to, axis == 0 ? to : at);
}

/* Minor ticks that run together would only thicken the axis. */
static sp_numbers shown_minor(const sp_canvas *canvas, const sp_frame *frame, size_t axis) {
    sp_numbers minor = frame->axis[axis].ticks.minor;
    double least = fmax(0.14 * frame->font_size, 2 * canvas->rule);
    for (size_t i = 1; i < minor.count; i++)
        if (fabs(sp_frame_along(frame, axis, minor.items[i]) -
                 sp_frame_along(frame, axis, minor.items[i - 1])) < least)
            minor.count = 0;
    return sp_option_on(canvas->options, "minor_ticks") ? minor : (sp_numbers){0};
}

void sp_frame_draw_grid(const sp_canvas *canvas, const sp_frame *frame) {
    if (frame->polar)
        sp_polar_draw_grid(canvas, frame);
    if (!frame->has_axes || !sp_option_on(canvas->options, "gridlines"))
        return;
    const sp_rect *rect = &frame->rect;
    const double from[2] = {rect->top, rect->left}, to[2] = {rect->bottom, rect->right};
    sp_color fainter = canvas->paper;
    fainter.alpha = 0.55;
    for (size_t axis = 0; axis < 2; axis++) {
        sp_numbers minor = shown_minor(canvas, frame, axis);
        for (size_t i = 0; frame->scale[axis].log && i < minor.count; i++)
            add_rule(canvas, frame, axis, minor.items[i], from[axis], to[axis]);
    }
    sp_canvas_rules(canvas, sp_color_over(fainter, canvas->faint));
    for (size_t axis = 0; axis < 2; axis++)
        for (size_t i = 0; i < frame->axis[axis].ticks.count; i++)
            add_rule(canvas, frame, axis, frame->axis[axis].ticks.items[i].value, from[axis],
                     to[axis]);
    sp_canvas_rules(canvas, canvas->faint);
}

static void draw_rules(const sp_canvas *canvas, const sp_frame *frame) {
    cairo_t *cairo = canvas->cairo;
    const sp_rect *rect = &frame->rect;
    const double line[2] = {sp_canvas_snap(canvas, sp_frame_axis_line(frame, 0)),
                            sp_canvas_snap(canvas, sp_frame_axis_line(frame, 1))};
    if (frame->boxed) {
        sp_canvas_rectangle(canvas, *rect);
    } else {
        cairo_move_to(cairo, rect->left, line[0]);
        cairo_line_to(cairo, rect->right, line[0]);
        cairo_move_to(cairo, line[1], rect->top);
        cairo_line_to(cairo, line[1], rect->bottom);
    }
    for (size_t axis = 0; axis < 2; axis++) {
        const sp_ticks *ticks = &frame->axis[axis].ticks;
        sp_numbers minor = shown_minor(canvas, frame, axis);
        double out = (axis == 0 ? 1 : -1) * (SP_TICK_LENGTH * frame->font_size - canvas->rule / 2);
        for (size_t i = 0; i < ticks->count; i++)
            add_rule(canvas, frame, axis, ticks->items[i].value, line[axis], line[axis] + out);
        for (size_t i = 0; i < minor.count; i++)
            add_rule(canvas, frame, axis, minor.items[i], line[axis],
                     line[axis] + MINOR_LENGTH * out);
    }
    sp_canvas_rules(canvas, canvas->ink);
}

/* Whether the other axis would run through a label. */
static bool is_struck(const sp_frame *frame, size_t axis, double at, const sp_text *label) {
    double line = sp_frame_axis_line(frame, axis),
           edge = axis == 0 ? frame->rect.bottom : frame->rect.left;
    return fabs(line - edge) > SP_TICK_LENGTH * frame->font_size &&
           fabs(at - sp_frame_axis_line(frame, 1 - axis)) <
               (axis == 0 ? label->width : label->height) / 2;
}

static void draw_tick_labels(const sp_canvas *canvas, const sp_frame *frame, size_t axis) {
    const sp_axis *a = &frame->axis[axis];
    double out = (SP_TICK_LENGTH + SP_LABEL_GAP) * frame->font_size,
           line = sp_frame_axis_line(frame, axis);
    for (size_t i = 0; i < a->ticks.count; i++) {
        const sp_text *label = &a->labels[i];
        double at = sp_frame_along(frame, axis, a->ticks.items[i].value);
        if (is_struck(frame, axis, at, label))
            continue;
        if (axis == 1)
            sp_text_draw(canvas, label, (sp_xy){line - out, at}, (sp_xy){1, 0.5}, 0);
        else if (a->slant > 0)
            sp_text_draw(canvas, label,
                         (sp_xy){at, line + out + cos(a->slant * M_PI / 180) * label->height / 2},
                         (sp_xy){1, 0.5}, a->slant);
        else
            sp_text_draw(canvas, label, (sp_xy){at, line + out}, (sp_xy){0.5, 0}, 0);
    }
}

/* The middle of the frame along an axis, or as near to it as keeps the text on the page. */
static double centre_for(const sp_canvas *canvas, const sp_frame *frame, size_t axis,
                         const sp_text *text) {
    sp_rect area = canvas->interior, rect = frame->rect;
    double half = text->width / 2;
    return axis == 0 ? fmax(area.left + half, fmin((rect.left + rect.right) / 2, area.right - half))
                     : fmax(area.top + frame->title.height + half,
                            fmin((rect.top + rect.bottom) / 2, area.bottom - half));
}

static void draw_x_titles(const sp_canvas *canvas, const sp_frame *frame) {
    const sp_axis *x = &frame->axis[0];
    const sp_rect *rect = &frame->rect;
    double gap = SP_LABEL_GAP * frame->font_size,
           below = rect->bottom + sp_frame_label_depth(frame, 0);
    if (frame->xlabel_at_end)
        sp_text_draw(canvas, &x->title,
                     (sp_xy){rect->right + 2 * gap, sp_frame_axis_line(frame, 0)}, (sp_xy){0, 0.55},
                     0);
    else
        sp_text_draw(
            canvas, &x->title,
            (sp_xy){centre_for(canvas, frame, 0, &x->title), below + sp_frame_xlabel_drop(frame)},
            (sp_xy){0.5, 0}, 0);
    sp_text_draw(canvas, &x->note, (sp_xy){rect->right, below + gap}, (sp_xy){1, 0}, 0);
}

/* At the end of the axis, the title and the note stand in one row. */
static void draw_y_titles(const sp_canvas *canvas, const sp_frame *frame) {
    const sp_axis *y = &frame->axis[1];
    sp_rect area = canvas->interior;
    double gap = SP_LABEL_GAP * frame->font_size, line = sp_frame_axis_line(frame, 1);
    sp_xy start = {fmin(line, area.right - y->note.width), frame->rect.top - gap};
    if (frame->ylabel_at_end) {
        double row = y->title.width + (y->note.layout ? 2 * gap + y->note.width : 0);
        start = (sp_xy){fmax(area.left, fmin(line - y->title.width / 2, area.right - row)),
                        start.y - gap};
        sp_text_draw(canvas, &y->title, start, (sp_xy){0, 1}, 0);
        start.x += y->title.width + 2 * gap;
    } else {
        sp_text_draw(canvas, &y->title,
                     (sp_xy){frame->rect.left - sp_frame_ylabel_depth(canvas, frame) - 2 * gap,
                             centre_for(canvas, frame, 1, &y->title)},
                     (sp_xy){0.5, 1}, 90);
    }
    sp_text_draw(canvas, &y->note, start, (sp_xy){0, 1}, 0);
}

void sp_frame_draw(const sp_canvas *canvas, const sp_frame *frame) {
    sp_canvas_color(canvas, canvas->ink);
    sp_text_draw(canvas, &frame->title,
                 (sp_xy){centre_for(canvas, frame, 0, &frame->title),
                         frame->rect.top - sp_frame_title_lift(frame)},
                 (sp_xy){0.5, 1}, 0);
    if (frame->polar)
        sp_polar_draw_axes(canvas, frame);
    if (!frame->has_axes)
        return;
    draw_rules(canvas, frame);
    draw_x_titles(canvas, frame);
    draw_y_titles(canvas, frame);
    for (size_t axis = 0; axis < 2; axis++)
        draw_tick_labels(canvas, frame, axis);
}

double sp_right_axis_room(const sp_frame *twin) {
    const sp_text *title = &twin->axis[1].title;
    return sp_frame_label_depth(twin, 1) +
           (title->layout ? 2 * SP_LABEL_GAP * twin->font_size + title->height : 0);
}

void sp_right_axis_draw(const sp_canvas *canvas, const sp_frame *twin) {
    const sp_axis *y = &twin->axis[1];
    sp_numbers minor = shown_minor(canvas, twin, 1);
    double em = twin->font_size, line = sp_canvas_snap(canvas, twin->rect.right),
           out = SP_TICK_LENGTH * em - canvas->rule / 2;
    cairo_move_to(canvas->cairo, line, twin->rect.top);
    cairo_line_to(canvas->cairo, line, twin->rect.bottom);
    for (size_t i = 0; i < y->ticks.count; i++)
        add_rule(canvas, twin, 1, y->ticks.items[i].value, line, line + out);
    for (size_t i = 0; i < minor.count; i++)
        add_rule(canvas, twin, 1, minor.items[i], line, line + MINOR_LENGTH * out);
    sp_canvas_rules(canvas, canvas->ink);
    for (size_t i = 0; i < y->ticks.count; i++)
        sp_text_draw(canvas, &y->labels[i],
                     (sp_xy){line + (SP_TICK_LENGTH + SP_LABEL_GAP) * em,
                             sp_frame_along(twin, 1, y->ticks.items[i].value)},
                     (sp_xy){0, 0.5}, 0);
    sp_text_draw(canvas, &y->title,
                 (sp_xy){line + sp_right_axis_room(twin), centre_for(canvas, twin, 1, &y->title)},
                 (sp_xy){0.5, 1}, 90);
    sp_text_draw(canvas, &y->note, (sp_xy){line, twin->rect.top - SP_LABEL_GAP * em}, (sp_xy){1, 1},
                 0);
}
