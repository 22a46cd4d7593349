#include "driver/scene/plane.h"

#include "driver/scene/axes.h"
#include "driver/scene/colorbar.h"
#include "driver/scene/construction.h"
#include "driver/scene/fidelity.h"
#include "driver/scene/legend.h"
#include "driver/scene/point_values.h"
#include "driver/scene/polar_grid.h"
#include "driver/scene/references.h"
#include "protocol/plot/figure.h"

#include <math.h>

typedef struct {
    const sp_job *job;
    sp_job sides[2]; /* for the left axis, and for the right one if there is that */
    bool has_y2;
    sp_frame frame, twin;
    sp_marks data;  /* of the objects */
    sp_marks marks; /* those with the references, in the order of drawing */
    sp_legend legend;
    bool veils; /* translucent areas are drawn by veiling what lies under them */
} plane;

static bool is_translucent_area(const sp_mark *mark) {
    return mark->area.count > 0 && mark->area_color.alpha < 1;
}

/* PostScript has no transparency, and Cairo's way round that is an image. Drawing everything under
 * an area again keeps the picture in vectors, but each such area doubles the work. */
static bool should_veil(const sp_canvas *canvas, const sp_marks *marks) {
    const double most_points = 2e5;
    const size_t most_valued = 3000;
    double points = 0;
    for (size_t i = 0; i < marks->count; i++) {
        const sp_mark *mark = &marks->items[i];
        points += is_translucent_area(mark) ? points + 100 : 0;
        points += (double)(sp_path_points(&mark->area) + sp_path_points(&mark->path) +
                           4 * mark->markers.count);
        /* An image of many coloured markers cannot be veiled. */
        if (mark->rows && mark->markers.count > most_valued)
            return false;
    }
    return cairo_surface_get_type(cairo_get_target(canvas->cairo)) == CAIRO_SURFACE_TYPE_PS &&
           canvas->paper.alpha == 1 && points <= most_points;
}

static void draw_marks(const sp_canvas *canvas, const plane *p, size_t count);

static void draw_area(const sp_canvas *canvas, const plane *p, size_t index) {
    const sp_mark *mark = &p->marks.items[index];
    bool curve = mark->object->type == SP_NURBS;
    cairo_t *cairo = canvas->cairo;
    cairo_save(cairo);
    cairo_set_fill_rule(cairo, curve ? CAIRO_FILL_RULE_EVEN_ODD : CAIRO_FILL_RULE_WINDING);
    sp_trace_area(canvas, &mark->area, !canvas->page.samples && (curve || mark->area.count == 1));
    if (p->veils && is_translucent_area(mark)) {
        sp_canvas under = sp_canvas_veiled(canvas, mark->area_color);
        cairo_clip(cairo);
        cairo_set_fill_rule(cairo, CAIRO_FILL_RULE_WINDING);
        sp_canvas_color(&under, canvas->paper);
        cairo_paint(cairo);
        sp_frame_draw_grid(&under, &p->frame);
        draw_marks(&under, p, index);
    } else {
        sp_canvas_color(canvas, mark->area_color);
        cairo_fill(cairo);
    }
    cairo_restore(cairo);
}

static void draw_marks(const sp_canvas *canvas, const plane *p, size_t count) {
    for (size_t i = 0; i < count && canvas->cx->error.code == SP_OK; i++) {
        const sp_mark *mark = &p->marks.items[i];
        if (mark->area.count)
            draw_area(canvas, p, i);
        sp_pen_stroke(canvas, &mark->pen, &mark->path,
                      mark->object->type == SP_NURBS && !canvas->page.samples);
        if (mark->pen.parts & SP_PART_MARKERS)
            sp_draw_markers(canvas, mark);
    }
}

static void draw_data(const sp_canvas *canvas, const plane *p) {
    const sp_frame *frame = &p->frame;
    cairo_save(canvas->cairo);
    if (frame->polar)
        sp_polar_trace_rim(canvas, frame);
    else
        sp_canvas_rectangle(canvas,
                            sp_rect_grown(frame->rect, frame->has_axes ? canvas->rule / 2 : 0));
    cairo_clip(canvas->cairo);
    draw_marks(canvas, p, p->marks.count);
    cairo_restore(canvas->cairo);
    for (size_t i = 0; i < p->marks.count; i++)
        sp_caption_draw(canvas, &p->marks.items[i].pen, &p->marks.items[i].caption);
}

static plane plane_of(const sp_canvas *canvas, const sp_job *job) {
    plane p = {job, {*job}, sp_has_y2(job->plot, 0), .data = sp_marks_of(canvas, job)};
    for (size_t side = 0; p.has_y2 && side < 2; side++)
        p.sides[side] = sp_axis_job(canvas->cx->pool, job, side);
    if (p.has_y2 && !sp_option_is(job->options, "axes", "none"))
        sp_options_set(canvas->cx->pool, &p.sides[1].options, "axes", sp_str("frame"));
    if (p.has_y2 && p.sides[0].plot->count == 0 && !sp_option_given(job->options, "yrange"))
        sp_options_set(canvas->cx->pool, &p.sides[0].options, "yticks", sp_str("none"));
    return p;
}

static double room_for_y2(const plane *p) {
    return p->has_y2 && p->frame.has_axes ? sp_right_axis_room(&p->twin) : 0;
}

/* The labels of the right-hand axis depend on the frame's height, and the frame's width on them. */
static void measure(const sp_canvas *canvas, const sp_box *view, double right_room, plane *p) {
    p->frame = sp_frame_measure(canvas, &p->sides[0], view, right_room);
    if (!p->has_y2)
        return;
    sp_canvas mirrored = *canvas;
    mirrored.font_size = p->frame.font_size;
    mirrored.slot = (sp_slot){.pinned = true, .frame = p->frame.rect};
    sp_options_set(canvas->cx->pool, &p->sides[1].options, "scaling", sp_nil());
    p->twin = sp_frame_measure(&mirrored, &p->sides[1], &p->sides[1].plot->view, 0);
    mirrored.slot = canvas->slot;
    mirrored.interior.top +=
        p->frame.title.layout ? 0 : fmax(0, p->twin.room.top - p->frame.room.top);
    p->frame = sp_frame_measure(&mirrored, &p->sides[0], view, right_room + room_for_y2(p));
    p->frame.room.top = fmax(p->frame.room.top, p->twin.room.top);
    p->twin.scale[0] = p->frame.scale[0];
}

static void arrange(const sp_canvas *canvas, const sp_box *view, double right_room, plane *p) {
    measure(canvas, view, right_room, p);
    sp_frame_place(canvas, p->sides[0].options, p->frame.rect, &p->frame);
    if (p->has_y2)
        sp_frame_place(canvas, p->sides[1].options, p->frame.rect, &p->twin);
    sp_viewport sides[] = {p->frame.viewport, p->has_y2 ? p->twin.viewport : p->frame.viewport};
    sp_marks_place(canvas, sides, &p->data);
    sp_marks_relieve(canvas, p->frame.rect, &p->data);
    p->marks = sp_with_references(canvas, p->job, sides, &p->data);
}

/* False if the legend should go outside after all. */
static bool arrange_with_legend_inside(const sp_canvas *canvas, const sp_box *view,
                                       double right_room, plane *p) {
    arrange(canvas, view, right_room, p);
    sp_rect rect = p->frame.rect;
    sp_canvas sized = *canvas;
    sized.font_size = p->frame.font_size;
    p->legend = sp_legend_measure(&sized, &p->data,
                                  (sp_xy){0.75 * sp_rect_width(rect), 0.9 * sp_rect_height(rect)});
    if (p->frame.crossed) {
        double em = sized.font_size, x = sp_frame_axis_line(&p->frame, 1),
               y = sp_frame_axis_line(&p->frame, 0);
        p->legend.avoided[0] = (sp_rect){rect.left, y, rect.right, y + 2 * em};
        p->legend.avoided[1] = (sp_rect){x - 3 * em, rect.top, x, rect.bottom};
    }
    p->legend.avoided[2] = canvas->slot.inset;
    bool clear = sp_legend_put_inside(canvas, rect, &p->marks, &p->legend) &&
                 p->legend.font_size > 0.75 * sized.font_size;
    if (p->frame.polar && p->legend.count && sp_option_is(p->job->options, "legend", "auto"))
        return false;
    /* Without axes, the ranges are promised the whole picture. */
    return clear || !sp_option_is(p->job->options, "legend", "auto") || !p->frame.has_axes;
}

/* Measures a legend for outside the frame, and returns the room that it needs there. */
static double measure_outer_legend(const sp_canvas *canvas, plane *p) {
    sp_rect area = canvas->interior;
    p->legend = sp_legend_measure(canvas, &p->data,
                                  (sp_xy){0.36 * sp_rect_width(area), 0.85 * sp_rect_height(area)});
    return p->legend.count ? 0.9 * p->legend.font_size + p->legend.size.x : 0;
}

static void arrange_with_legend_outside(const sp_canvas *canvas, const sp_box *view,
                                        double right_room, plane *p) {
    p->data = sp_marks_of(canvas, p->job);
    double room = measure_outer_legend(canvas, p);
    arrange(canvas, view, right_room + room, p);
    room += p->frame.polar ? SP_POLAR_SIDE_ROOM * p->frame.font_size : 0;
    sp_legend_put_at(
        canvas,
        (sp_xy){p->frame.rect.right + room_for_y2(p) + right_room + room - p->legend.size.x,
                fmin(p->frame.rect.top, canvas->interior.bottom - p->legend.size.y)},
        &p->legend);
}

/* The bar of coloured points. A map draws its own. */
static sp_colorbar bar_of(const sp_canvas *canvas, const plane *p) {
    for (size_t i = 0; i < p->data.count && p->job->plot->dimension == 2; i++)
        if (p->data.items[i].colors)
            return sp_colorbar_new(canvas, p->job, *p->data.items[i].colors,
                                   0.75 * sp_rect_height(canvas->area),
                                   sp_option_text(p->job->options, "zlabel"));
    return (sp_colorbar){0};
}

sp_frame sp_plane_measure(const sp_canvas *canvas, const sp_job *job, double right_room) {
    plane p = plane_of(canvas, job);
    sp_box view = sp_job_view(&p.sides[0]);
    if (sp_option_is(job->options, "legend", "outside"))
        right_room += measure_outer_legend(canvas, &p);
    measure(canvas, &view, right_room + bar_of(canvas, &p).room, &p);
    return p.frame;
}

bool sp_plane_has_room_for_legend(const sp_canvas *canvas, const sp_job *job) {
    plane p = plane_of(canvas, job);
    sp_box view = sp_job_view(&p.sides[0]);
    return !sp_option_is(job->options, "legend", "auto") ||
           sp_legend_measure(canvas, &p.data, (sp_xy){INFINITY, INFINITY}).count == 0 ||
           arrange_with_legend_inside(canvas, &view, bar_of(canvas, &p).room, &p);
}

sp_frame sp_plane_draw(const sp_canvas *canvas, const sp_job *job, const sp_backdrop *backdrop) {
    plane p = plane_of(canvas, job);
    sp_box view = sp_job_view(&p.sides[0]);
    sp_colorbar bar = bar_of(canvas, &p);
    double right_room = backdrop ? backdrop->right_room : bar.room;
    if (sp_option_is(job->options, "legend", "outside") ||
        (!arrange_with_legend_inside(canvas, &view, right_room, &p) && !canvas->slot.in_figure))
        arrange_with_legend_outside(canvas, &view, right_room, &p);
    p.veils = !backdrop && should_veil(canvas, &p.marks);
    if (backdrop)
        backdrop->paint(canvas, &p.frame, backdrop->data);
    sp_frame_draw_grid(canvas, &p.frame);
    draw_data(canvas, &p);
    for (size_t side = 0; side <= p.has_y2; side++) {
        const sp_viewport *viewport = side ? &p.twin.viewport : &p.frame.viewport;
        sp_check_fidelity(canvas, &p.sides[side], viewport);
        sp_draw_plane_construction(canvas, &p.sides[side], viewport);
    }
    sp_frame_draw(canvas, &p.frame);
    if (room_for_y2(&p) > 0)
        sp_right_axis_draw(canvas, &p.twin);
    sp_legend_paint(canvas, &p.legend);
    p.frame.y2_room = room_for_y2(&p);
    sp_rect beside = p.frame.rect;
    beside.right += p.frame.y2_room;
    sp_colorbar_draw(canvas, &bar, beside);
    return p.frame;
}
