#include "driver/space/net.h"

#include "driver/scene/construction.h"

#include <string.h>

/* Of one surface; more would be a smear. */
enum {
    MOST_MARKS = 20000
};

typedef struct {
    const sp_projection *projection;
    const sp_body *body;
    sp_rect clip;
} figure;

/* Control points may lie far outside the box, even behind the eye; those go off the page. */
static sp_xy place_construction(const void *view, const sp_object *object, const double *stored) {
    const double off_page = 1e6;
    const sp_projection *projection = view;
    double point[3] = {0}, stretch[3];
    memcpy(point, stored, object->dimension * sizeof *point);
    sp_view_box_place(&(sp_placing){&projection->model->view_box, object}, point, stretch);
    if (sp_dot(sp_vector_at(point), projection->camera.eye) * projection->camera.nearness > 0.99)
        return (sp_xy){off_page, off_page};
    return sp_project(&projection->camera, point).at;
}

static sp_xy control_point(const figure *f, size_t index) {
    const sp_object *object = f->body->object;
    return place_construction(f->projection, object, object->surface.points + 3 * index);
}

/* In ink, which stands out from the surface's own colours. */
static sp_pen fine_pen(const figure *f, const char *symbol, double size) {
    const sp_canvas *canvas = f->projection->canvas;
    sp_options style = {0};
    sp_options_set(canvas->cx->pool, &style, "symbol", sp_str(symbol));
    return (sp_pen){.color = canvas->ink,
                    .width = 0.6 * canvas->rule,
                    .symbol = sp_option_choice(style, "symbol"),
                    .marker_size = size * f->body->pen.marker_size};
}

static bool add_mark(const figure *f, sp_xy at, const char *what, sp_polyline *marks) {
    sp_context *cx = f->projection->canvas->cx;
    if (sp_rect_holds(f->clip, at))
        SP_APPEND(cx->pool, marks->points, marks->count, at);
    if (marks->count > MOST_MARKS)
        sp_warn(cx, "a surface has too many %s in sight to draw them; zoom in with --xrange", what);
    return marks->count <= MOST_MARKS;
}

static void draw_net(const figure *f) {
    const sp_canvas *canvas = f->projection->canvas;
    const size_t *count = f->body->object->surface.count, stride[2] = {count[1], 1};
    sp_polyline marks = {0};
    for (size_t k = 0; k < count[0] * count[1]; k++)
        if (!add_mark(f, control_point(f, k), "control points", &marks))
            return;
    sp_path path = {0};
    for (size_t d = 0; d < 2; d++)
        for (size_t line = 0; line < count[1 - d]; line++)
            for (size_t i = 1, k = line * stride[1 - d]; i < count[d]; i++, k += stride[d])
                sp_path_add_segment(canvas->cx->pool, &path, f->clip, control_point(f, k),
                                    control_point(f, k + stride[d]));
    sp_pen pen = fine_pen(f, "square", 0.55);
    sp_pen_stroke(canvas, &pen, &path, false);
    sp_pen_mark(canvas, &pen, marks.points, marks.count);
}

/* Whether a knot is the last of those with its value in the domain. */
static bool is_distinct(const sp_surface *surface, size_t direction, size_t knot) {
    return knot == surface->count[direction] ||
           surface->knots[direction][knot] < surface->knots[direction][knot + 1];
}

static bool mark_knots_at(const figure *f, double u, sp_polyline *marks) {
    const sp_surface *surface = &f->body->object->surface;
    sp_trim_line line;
    sp_trim_line_at(surface, u, &line);
    for (size_t j = surface->degree[1]; j <= surface->count[1]; j++) {
        double v = surface->knots[1][j], point[3];
        if (!is_distinct(surface, 1, j) || !sp_trim_line_contains(surface, &line, v))
            continue;
        sp_surface_point(surface, u, v, point);
        if (!add_mark(f, place_construction(f->projection, f->body->object, point), "knots", marks))
            return false;
    }
    return sp_may_continue(f->projection->canvas->cx);
}

static void draw_knots(const figure *f) {
    const sp_surface *surface = &f->body->object->surface;
    sp_polyline marks = {0};
    for (size_t i = surface->degree[0]; i <= surface->count[0]; i++)
        if (is_distinct(surface, 0, i) && !mark_knots_at(f, surface->knots[0][i], &marks))
            return;
    sp_pen pen = fine_pen(f, "diamond", 0.8);
    sp_pen_mark(f->projection->canvas, &pen, marks.points, marks.count);
}

void sp_nets_draw(const sp_projection *projection, sp_rect clip) {
    bool combed = false, has_curve = false;
    for (size_t i = 0; i < projection->model->count; i++) {
        figure f = {projection, &projection->model->bodies[i], clip};
        sp_options style = f.body->pen.style;
        has_curve |= f.body->object->type == SP_NURBS;
        if (f.body->object->type != SP_TP_NURBS)
            continue;
        combed |= sp_option_on(style, "curvature_comb");
        if (sp_option_on(style, "control_polygon"))
            draw_net(&f);
        if (sp_option_on(style, "knot_marks"))
            draw_knots(&f);
    }
    if (combed && !has_curve)
        sp_warn(projection->canvas->cx, "--curvature-comb applies to curves, and not to a surface");
}

void sp_space_construction_draw(const sp_projection *projection, const sp_job *job, sp_rect clip) {
    sp_nets_draw(projection, clip);
    sp_draw_construction(projection->canvas, job,
                         &(sp_page_mapping){place_construction, projection, clip});
}
