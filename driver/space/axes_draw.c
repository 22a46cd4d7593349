#include "driver/space/axes_draw.h"

#include "driver/space/lines.h"

#include <string.h>

static sp_color tinted(const sp_canvas *canvas, double share) {
    sp_color paper = canvas->paper, ink = canvas->ink;
    if (paper.alpha < 1)
        return (sp_color){ink.red, ink.green, ink.blue, share};
    return (sp_color){paper.red + share * (ink.red - paper.red),
                      paper.green + share * (ink.green - paper.green),
                      paper.blue + share * (ink.blue - paper.blue), 1};
}

typedef struct {
    size_t axis;
    double side;
} wall;

/* `along` and `across` are positions on the axis `first` and on the wall's other one. */
static void line_to(const sp_canvas *canvas, const sp_axes *axes, const sp_camera *camera, wall on,
                    size_t first, double along, double across) {
    double point[3];
    point[on.axis] = on.side * axes->view_box->size[on.axis] / 2;
    point[first] = along;
    point[3 - on.axis - first] = across;
    sp_xy at = sp_project(camera, point).at;
    cairo_line_to(canvas->cairo, at.x, at.y);
}

static void trace_outline(const sp_canvas *canvas, const sp_axes *axes, const sp_camera *camera,
                          wall on) {
    size_t first = (on.axis + 1) % 3;
    double along = axes->view_box->size[first] / 2,
           across = axes->view_box->size[(first + 1) % 3] / 2;
    cairo_new_sub_path(canvas->cairo);
    for (int corner = 0; corner < 4; corner++)
        line_to(canvas, axes, camera, on, first, corner == 1 || corner == 2 ? along : -along,
                corner >= 2 ? across : -across);
    cairo_close_path(canvas->cairo);
}

static void trace_grid(const sp_canvas *canvas, const sp_axes *axes, const sp_camera *camera,
                       wall on) {
    for (size_t first = 0; first < 3; first++)
        for (size_t i = 0; first != on.axis && i < axes->axis[first].ticks.count; i++) {
            double along = sp_tick_position(axes, first, i),
                   across = axes->view_box->size[3 - on.axis - first] / 2;
            cairo_new_sub_path(canvas->cairo);
            line_to(canvas, axes, camera, on, first, along, -across);
            line_to(canvas, axes, camera, on, first, along, across);
        }
}

void sp_space_draw_walls(const sp_canvas *canvas, const sp_axes *axes, const sp_camera *camera) {
    static const double tints[3] = {0.025, 0.045, 0.035};
    wall walls[6];
    size_t count = 0;
    for (size_t face = 0; face < 6; face++) {
        walls[count] = (wall){face / 2, face % 2 ? 1 : -1};
        count += sp_face_turned(axes->view_box, camera, walls[count].axis, walls[count].side) < 0;
    }
    cairo_set_line_cap(canvas->cairo, CAIRO_LINE_CAP_BUTT);
    cairo_set_line_join(canvas->cairo, CAIRO_LINE_JOIN_ROUND);
    cairo_set_line_width(canvas->cairo, canvas->rule);
    for (size_t i = 0; axes->boxed && canvas->paper.alpha == 1 && i < count; i++) {
        trace_outline(canvas, axes, camera, walls[i]);
        sp_canvas_color(canvas, tinted(canvas, tints[walls[i].axis]));
        cairo_fill(canvas->cairo);
    }
    for (size_t i = 0; axes->gridded && i < count; i++)
        trace_grid(canvas, axes, camera, walls[i]);
    sp_canvas_color(canvas, tinted(canvas, 0.16));
    cairo_stroke(canvas->cairo);
    for (size_t i = 0; axes->boxed && i < count; i++)
        trace_outline(canvas, axes, camera, walls[i]);
    sp_canvas_color(canvas, tinted(canvas, 0.32));
    cairo_stroke(canvas->cairo);
}

static void draw_central_line(sp_projection *projection, const sp_axes *axes, size_t index) {
    double ends[2][3];
    for (size_t end = 0; end < 2; end++) {
        memcpy(ends[end], axes->axis[index].through, sizeof *ends);
        ends[end][index] = ((double)end - 0.5) * axes->view_box->size[index];
    }
    sp_space_line wire = {{.color = projection->canvas->ink, .width = projection->canvas->rule},
                          .lines = {&(sp_polyline3){ends, 2}, 1},
                          .radius = 1};
    sp_space_lines_draw(projection, &wire, 1);
}

static void draw_caption(const sp_canvas *canvas, const sp_placed_text *caption) {
    sp_text_draw(canvas, &caption->text, caption->at, (sp_xy){0.5, 0.5}, caption->angle);
}

static void draw_axis(sp_projection *projection, const sp_axes *axes, size_t index) {
    const sp_canvas *canvas = projection->canvas;
    const sp_space_axis *axis = &axes->axis[index];
    double length = SP_SPACE_TICK * canvas->font_size;
    if (axes->central)
        draw_central_line(projection, axes, index);
    sp_canvas_color(canvas, canvas->ink);
    bool *hidden = SP_NEW(canvas->cx->pool, bool, axis->ticks.count);
    for (int end = -1; end <= 1 && !axes->central; end += 2) {
        sp_xy at =
            sp_axis_point(axes, &projection->camera, index, end * axes->view_box->size[index] / 2)
                .at;
        cairo_line_to(canvas->cairo, at.x, at.y);
    }
    for (size_t i = 0; i < axis->ticks.count; i++) {
        sp_seen foot =
            sp_axis_point(axes, &projection->camera, index, sp_tick_position(axes, index, i));
        hidden[i] = axes->central && sp_projection_showing(projection, foot, 1) == 0;
        cairo_move_to(canvas->cairo, foot.at.x, foot.at.y);
        if (!hidden[i])
            cairo_rel_line_to(canvas->cairo, length * axis->tick.x, length * axis->tick.y);
    }
    cairo_set_line_width(canvas->cairo, canvas->rule);
    cairo_set_line_cap(canvas->cairo, CAIRO_LINE_CAP_ROUND);
    cairo_stroke(canvas->cairo);
    for (size_t i = 0; i < axis->ticks.count; i++)
        if (!hidden[i])
            draw_caption(canvas, &axis->labels[i]);
    draw_caption(canvas, &axis->title);
}

void sp_space_draw_axes(sp_projection *projection, const sp_axes *axes) {
    for (size_t index = 0; index < 3; index++)
        if (axes->axis[index].shown)
            draw_axis(projection, axes, index);
}
