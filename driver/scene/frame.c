#include "driver/scene/frame.h"

#include "driver/scene/polar_grid.h"
#include "protocol/plot/figure.h"
#include "protocol/plot/polar.h"
#include "protocol/plot/view.h"

#include <math.h>

/* In units of the font size. */
static const double TITLE_SIZE = 1.2, TICK_SPACING[2] = {4.6, 3.2}, LABEL_SPACING[2] = {0.7, 0.1};
/* Type shrinks until the frame keeps this much of the area's width and height. */
static const double LEAST_SHARE = 0.25;

typedef struct {
    const sp_canvas *canvas;
    sp_options options;
    double right_room;
    sp_frame frame;
    bool fits;
    bool may_stretch; /* the x axis; not under a map, which fills its view, nor for given ticks */
} layout;

double sp_frame_along(const sp_frame *frame, size_t axis, double value) {
    return sp_viewport_along(&frame->viewport, axis, value, false);
}

double sp_frame_axis_line(const sp_frame *frame, size_t axis) {
    const sp_rect *rect = &frame->rect;
    double zero = sp_frame_along(frame, 1 - axis, 0);
    if (!frame->crossed)
        return axis == 0 ? rect->bottom : rect->left;
    /* Without the origin in view, an axis keeps to the side where its labels have room. */
    if (axis == 0)
        return zero >= rect->top && zero <= rect->bottom ? zero : rect->bottom;
    return zero >= rect->left && zero <= rect->right ? zero : rect->left;
}

static double with_gap(const sp_frame *frame, double size, double gaps) {
    return size > 0 ? size + gaps * SP_LABEL_GAP * frame->font_size : 0;
}

double sp_frame_label_depth(const sp_frame *frame, size_t axis) {
    const sp_axis *a = &frame->axis[axis];
    double distance = 0, slant = a->slant * M_PI / 180;
    for (size_t i = 0; i < a->ticks.count; i++)
        distance = fmax(distance, axis == 1 ? a->labels[i].width
                                            : a->labels[i].height * cos(slant) +
                                                  a->labels[i].width * sin(slant));
    double inset =
        fabs(sp_frame_axis_line(frame, axis) - (axis == 0 ? frame->rect.bottom : frame->rect.left));
    return fmax(0, (a->ticks.count ? SP_TICK_LENGTH * frame->font_size : 0) +
                       with_gap(frame, distance, 1) - inset);
}

double sp_frame_ylabel_depth(const sp_canvas *canvas, const sp_frame *frame) {
    return fmax(sp_frame_label_depth(frame, 1), canvas->slot.label_depth);
}

/* The height of a note at one end of the frame, if centred text would run into it. */
static double way_for_note(const sp_frame *frame, const sp_text *centred, const sp_text *note) {
    return centred->width / 2 + note->width + frame->font_size > sp_rect_width(frame->rect) / 2
               ? note->height
               : 0;
}

double sp_frame_xlabel_drop(const sp_frame *frame) {
    return 1.5 * SP_LABEL_GAP * frame->font_size +
           way_for_note(frame, &frame->axis[0].title, &frame->axis[0].note);
}

double sp_frame_title_lift(const sp_frame *frame) {
    if (frame->polar)
        return (SP_POLAR_TOP_ROOM + SP_LABEL_GAP) * frame->font_size;
    if (frame->ylabel_at_end)
        return 2 * SP_LABEL_GAP * frame->font_size +
               with_gap(frame, frame->axis[1].title.height, 1);
    return 2 * SP_LABEL_GAP * frame->font_size +
           way_for_note(frame, &frame->title, &frame->axis[1].note);
}

/* Whether the labels of two ticks would touch. */
static bool collide(const sp_frame *frame, size_t axis, size_t i, size_t j) {
    const sp_axis *a = &frame->axis[axis];
    const sp_text *one = &a->labels[i], *other = &a->labels[j];
    double apart = fabs(sp_frame_along(frame, axis, a->ticks.items[i].value) -
                        sp_frame_along(frame, axis, a->ticks.items[j].value));
    if (!one->layout || !other->layout)
        return false;
    if (a->slant > 0)
        return apart * sin(a->slant * M_PI / 180) < (one->height + other->height) / 2;
    return apart < (axis == 0 ? one->width + other->width : one->height + other->height) / 2 +
                       LABEL_SPACING[axis] * frame->font_size;
}

static bool is_crowded(const sp_frame *frame, size_t axis) {
    for (size_t i = 1; i < frame->axis[axis].ticks.count; i++)
        if (collide(frame, axis, i - 1, i))
            return true;
    return false;
}

static void set_ticks(layout *l, size_t axis, sp_value wish, double intervals) {
    sp_axis *a = &l->frame.axis[axis];
    sp_pool *pool = l->canvas->cx->pool;
    double em = l->frame.font_size;
    a->ticks =
        sp_paired_ticks(pool, &l->frame.scale[axis], &l->frame.scale[1 - axis], wish, intervals);
    a->labels = SP_NEW(pool, sp_text, a->ticks.count);
    for (size_t i = 0; i < a->ticks.count; i++)
        a->labels[i] =
            sp_text_new(l->canvas, a->ticks.items[i].label, em, sp_rect_width(l->canvas->area) / 2);
    a->note = sp_text_new(l->canvas, a->ticks.note, em, INFINITY);
    a->slant = 0;
}

static double usual_intervals(const sp_frame *frame, size_t axis) {
    const sp_scale *scale = &frame->scale[axis];
    double length = axis == 0 ? sp_rect_width(frame->rect) : sp_rect_height(frame->rect);
    double intervals = fmax(3, fmin(length / (TICK_SPACING[axis] * frame->font_size), 10)),
           units = fabs(sp_width(scale->span));
    /* Numbers this large are mostly years or counts, whose halves would only lengthen the labels.
     */
    bool whole = !scale->date && fabs(scale->span.low) >= 1000 && units >= 2;
    return whole ? fmin(intervals, units) : intervals;
}

/* At least three ticks, unless their labels would touch. Given ones are slanted instead. */
static void choose_labelled_ticks(layout *l, size_t axis) {
    sp_frame *frame = &l->frame;
    sp_axis *a = &frame->axis[axis];
    sp_value wish = sp_get(l->options.map, axis == 0 ? "xticks" : "yticks");
    double intervals = usual_intervals(frame, axis);
    bool chosen = !sp_is_list(wish) && !sp_is_word(wish, "none") && sp_number_of(wish) != 0;
    set_ticks(l, axis, wish, intervals);
    if (chosen && sp_is_number(wish)) {
        intervals = sp_number_of(wish);
        wish = sp_nil();
    } else {
        for (int tries = 0; chosen && a->ticks.count < 3 && tries < 4; tries++)
            set_ticks(l, axis, wish, intervals *= 1.4);
    }
    while (chosen && intervals > 1.5 && is_crowded(frame, axis)) {
        sp_axis finer = *a;
        set_ticks(l, axis, wish, intervals /= 1.25);
        if (a->ticks.count < 2) {
            *a = finer;
            return;
        }
    }
    for (int slant = 45; axis == 0 && !chosen && slant <= 90 && is_crowded(frame, 0); slant += 45)
        a->slant = slant;
}

/* An inner axis chooses its ticks as if it had labels, so that they are its neighbour's. */
static void choose_ticks(layout *l, size_t axis) {
    sp_axis *a = &l->frame.axis[axis];
    choose_labelled_ticks(l, axis);
    for (size_t i = 0; l->canvas->slot.inner[axis] && i < a->ticks.count; i++)
        a->labels[i] = a->note = (sp_text){0};
}

static void hide_colliding_labels(sp_frame *frame, size_t axis) {
    sp_axis *a = &frame->axis[axis];
    for (size_t i = 1, shown = 0; i < a->ticks.count; i++)
        if (collide(frame, axis, shown, i))
            a->labels[i] = (sp_text){0};
        else if (a->labels[i].layout)
            shown = i;
}

/* Widens the room by what the labels at the ends of the axes stick out. */
static void allow_for_overhang(const sp_frame *frame, sp_rect *room) {
    const sp_axis *x = &frame->axis[0], *y = &frame->axis[1];
    for (size_t i = 0; i < x->ticks.count; i++) {
        double at = sp_frame_along(frame, 0, x->ticks.items[i].value),
               half = (x->slant > 0 ? x->labels[i].height : x->labels[i].width) / 2,
               leaning = x->slant > 0 ? x->labels[i].width * cos(x->slant * M_PI / 180) : 0;
        room->left = fmax(room->left, frame->rect.left - (at - half - leaning));
        room->right = fmax(room->right, at + half - frame->rect.right);
    }
    for (size_t i = 0; i < y->ticks.count; i++) {
        double at = sp_frame_along(frame, 1, y->ticks.items[i].value),
               half = y->labels[i].height / 2;
        room->top = fmax(room->top, frame->rect.top - (at - half));
        room->bottom = fmax(room->bottom, at + half - frame->rect.bottom);
    }
}

/* The room that all around the frame needs on each side. */
static sp_rect surround(const layout *l) {
    const sp_frame *frame = &l->frame;
    const sp_axis *x = &frame->axis[0], *y = &frame->axis[1];
    sp_rect room = {.top =
                        frame->title.layout ? sp_frame_title_lift(frame) + frame->title.height : 0,
                    .right = l->right_room};
    double em = frame->font_size;
    double rule = l->canvas->rule;
    if (frame->polar && frame->wordless)
        return (sp_rect){rule, rule, rule, rule};
    if (frame->polar)
        return (sp_rect){
            SP_POLAR_SIDE_ROOM * em + y->title.height, fmax(room.top, SP_POLAR_TOP_ROOM * em),
            SP_POLAR_SIDE_ROOM * em + room.right, SP_POLAR_TOP_ROOM * em + x->title.height};
    if (!frame->has_axes)
        return room;
    room.left = sp_frame_ylabel_depth(l->canvas, frame) +
                (frame->ylabel_at_end ? 0 : with_gap(frame, y->title.height, 2));
    if (frame->ylabel_at_end)
        room.top = fmax(room.top, with_gap(frame, y->title.height, 2));
    room.bottom =
        sp_frame_label_depth(frame, 0) + fmax(x->title.layout && !frame->xlabel_at_end
                                                  ? sp_frame_xlabel_drop(frame) + x->title.height
                                                  : 0,
                                              with_gap(frame, x->note.height, 1));
    room.top = fmax(room.top, fmax(with_gap(frame, y->note.height, 1), frame->font_size / 2));
    room.right = fmax(room.right, frame->xlabel_at_end ? with_gap(frame, x->title.width, 2)
                                                       : 0.75 * frame->font_size);
    allow_for_overhang(frame, &room);
    return room;
}

static sp_rect with_equal_units(sp_rect rect, const sp_frame *frame) {
    double width = sp_rect_width(rect), height = sp_rect_height(rect);
    double shape = fabs(sp_width(frame->scale[0].span) / sp_width(frame->scale[1].span));
    double across = (width - fmax(fmin(width, 2), fmin(width, height * shape))) / 2,
           down = (height - fmax(fmin(height, 2), fmin(height, width / shape))) / 2;
    return (sp_rect){rect.left + across, rect.top + down, rect.right - across, rect.bottom - down};
}

static void measure_rect(layout *l) {
    const sp_canvas *canvas = l->canvas;
    sp_rect room = surround(l), area = canvas->interior;
    double across = (1 - LEAST_SHARE) * sp_rect_width(area) / (room.left + room.right + 1e-9),
           down = (1 - LEAST_SHARE) * sp_rect_height(area) / (room.top + room.bottom + 1e-9);
    l->fits = across >= 1 && down >= 1;
    across = fmin(1, across);
    down = fmin(1, down);
    sp_rect rect = {area.left + room.left * across, area.top + room.top * down,
                    area.right - room.right * across, area.bottom - room.bottom * down};
    l->frame.room = room;
    l->fits |= canvas->slot.pinned;
    rect = canvas->slot.pinned ? canvas->slot.frame : rect;
    if (l->frame.polar || sp_option_is(l->options, "scaling", "constrained"))
        rect = with_equal_units(rect, &l->frame);
    l->frame.rect = l->frame.has_axes ? sp_canvas_align(canvas, rect) : rect;
}

/* Rows numbered from 0 to 999 would just miss the label 1000. Returns whether an end of the x axis
 * has moved out to such a tick. */
static bool stretch_to_end_ticks(layout *l) {
    const double farthest = 0.0105;
    sp_scale *scale = &l->frame.scale[0];
    const sp_ticks *ticks = &l->frame.axis[0].ticks;
    if (!l->may_stretch || scale->log || scale->date || ticks->count < 2)
        return false;
    sp_range range = scale->range, given = sp_axis_given_range(l->options, 0);
    double step = ticks->items[1].value - ticks->items[0].value,
           distance = farthest * sp_width(range), before = ticks->items[0].value - step,
           after = ticks->items[ticks->count - 1].value + step;
    bool low = isnan(given.low) && range.low - before <= distance,
         high = isnan(given.high) && after - range.high <= distance;
    *scale =
        sp_scale_new((sp_range){low ? before : range.low, high ? after : range.high}, false, false);
    l->may_stretch = false;
    return low || high;
}

/* Ticks depend on the frame's size and that on their labels, so each axis is settled in turn. */
static void lay_out(layout *l) {
    sp_frame *frame = &l->frame;
    sp_rect area = l->canvas->interior;
    double em = frame->font_size, room[2] = {area.right - area.left, area.bottom - area.top};
    frame->rect = area;
    frame->title =
        sp_text_new(l->canvas, sp_option_text(l->options, "title"), TITLE_SIZE * em, room[0]);
    room[1] -= frame->title.height;
    for (size_t axis = 0; (frame->has_axes || frame->polar) && axis < 2; axis++)
        frame->axis[axis] =
            (sp_axis){.title = sp_text_new(
                          l->canvas, sp_option_text(l->options, axis == 0 ? "xlabel" : "ylabel"),
                          em, room[axis])};
    frame->xlabel_at_end = frame->crossed && l->right_room == 0 && frame->axis[0].title.layout &&
                           frame->axis[0].title.width < 3 * em &&
                           frame->axis[0].title.height < 1.5 * em;
    frame->ylabel_at_end = frame->crossed && frame->axis[1].title.layout &&
                           frame->axis[1].title.width < room[0] / 2 &&
                           frame->axis[1].title.height < 1.5 * em;
    measure_rect(l);
    for (size_t turn = 1; frame->has_axes && turn <= 4; turn++) {
        choose_ticks(l, turn % 2);
        if (turn == 2 && stretch_to_end_ticks(l))
            choose_ticks(l, 0);
        measure_rect(l);
    }
    measure_rect(l);
}

sp_frame sp_frame_measure(const sp_canvas *canvas, const sp_job *job, const sp_box *view,
                          double right_room) {
    const double smallest_type = 0.5;
    layout l = {.canvas = canvas,
                .options = job->options,
                .right_room = right_room,
                .may_stretch = job->plot->dimension == 2 &&
                               !sp_option_given(job->options, "xticks") &&
                               !sp_shares_axis(job->options, 0)};
    l.frame = (sp_frame){.viewport.scale = {sp_scale_of(job, view, 0), sp_scale_of(job, view, 1)},
                         .font_size = canvas->font_size,
                         .has_axes = !sp_option_is(job->options, "axes", "none") &&
                                     !sp_is_polar(job->options),
                         .polar = sp_is_polar(job->options),
                         .wordless = job->wordless,
                         .options = job->options,
                         .boxed = sp_option_is(job->options, "axes", "box"),
                         .crossed = sp_option_is(job->options, "axes", "normal")};
    for (lay_out(&l); !l.fits && l.frame.font_size > smallest_type; lay_out(&l))
        l.frame.font_size *= 0.85;
    if (l.frame.font_size < canvas->font_size && sp_option_given(job->options, "font_size"))
        sp_warn(canvas->cx,
                "the labels fit only in type of %.3g points; enlarge --size to keep --font-size",
                l.frame.font_size);
    return l.frame;
}

void sp_frame_place(const sp_canvas *canvas, sp_options options, sp_rect rect, sp_frame *frame) {
    layout l = {.canvas = canvas, .options = options, .frame = *frame};
    l.frame.rect = frame->polar ? with_equal_units(rect, frame) : rect;
    for (size_t axis = 0; frame->has_axes && axis < 2; axis++) {
        if (axis == 0 ? sp_rect_width(rect) != sp_rect_width(frame->rect)
                      : sp_rect_height(rect) != sp_rect_height(frame->rect))
            choose_ticks(&l, axis);
        hide_colliding_labels(&l.frame, axis);
    }
    *frame = l.frame;
}
