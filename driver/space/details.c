#include "driver/space/details.h"

#include "driver/scene/caption.h"
#include "driver/space/heights.h"
#include "driver/space/lines.h"

/* In points. Lines traced on the triangles need only allow for rounding. */
static const double ON_THE_FACES = 0.25;

static bool is_filled(sp_look look) {
    return look == SP_MESHED || look == SP_CONTOURED || look == SP_HEAT_MAP;
}

/* Lines over a filled surface are fine and dark, or pale on a colour that is dark itself. They are
 * not translucent, which PostScript could only show as an image. */
static sp_pen detail_pen(const sp_canvas *canvas, const sp_body *body) {
    sp_pen pen = body->pen;
    bool filled = is_filled(body->look);
    if (!sp_option_given(pen.style, "thickness"))
        pen.width = canvas->page.look * (body->look == SP_FLAT_CONTOURS ? 1.45
                                         : filled                       ? 0.35
                                                                        : 0.6);
    double gray = !body->palette && sp_brightness(pen.color) < 0.15 ? 0.7 : 0.08;
    if (filled)
        pen.color = (sp_color){gray, gray, gray, pen.color.alpha};
    return pen;
}

bool sp_lies_on_heat_map(const sp_model *model, const sp_body *body) {
    for (size_t i = 0; body->look == SP_FLAT_CONTOURS && i < model->count; i++)
        if (model->bodies[i].look == SP_HEAT_MAP)
            return true;
    return false;
}

sp_pen sp_contour_pen(const sp_canvas *canvas, const sp_model *model, const sp_body *body,
                      double position) {
    sp_pen pen = detail_pen(canvas, body);
    if (body->look == SP_CONTOURED && !sp_option_given(pen.style, "thickness"))
        pen.width *= 1.5;
    if (!body->palette || is_filled(body->look))
        return pen;
    /* On a heat map, a line in the colour of its height would vanish. */
    bool contrasting = sp_lies_on_heat_map(model, body);
    const sp_palette *palette = contrasting ? model->colors.palette : body->palette;
    pen.color =
        sp_unpack_color(palette->colors[sp_palette_band(palette, sp_model_height(model, position))],
                        pen.color.alpha);
    if (contrasting) {
        double gray = sp_brightness(pen.color) < 0.42 ? 1 : 0.08;
        pen.color = (sp_color){gray, gray, gray, pen.color.alpha};
        pen.width *= sp_option_given(pen.style, "thickness") ? 1 : 0.45;
    }
    return pen;
}

static void add_all(sp_pool *pool, const sp_polylines3 *added, sp_polylines3 *polylines) {
    for (size_t i = 0; i < added->count; i++)
        SP_APPEND(pool, polylines->items, polylines->count, added->items[i]);
}

/* The first and the last lie just inside the domain, where there are triangles to trace them on. */
static sp_polylines3 parameter_lines(sp_pool *pool, const sp_body *body) {
    const sp_surface *surface = &body->object->surface;
    sp_polylines3 lines =
        surface->trim_count ? sp_mesh_outline(pool, &body->mesh) : (sp_polylines3){0};
    for (size_t d = 0; d < 2; d++) {
        size_t count = sp_option_count(sp_options_along(pool, body->pen.style, d), "mesh_lines");
        sp_range domain = sp_surface_domain(surface, d);
        double *levels = SP_NEW(pool, double, count);
        for (size_t i = 0; i < count; i++)
            levels[i] = domain.low +
                        sp_width(domain) * (1e-5 + (1 - 2e-5) * (double)i / (double)(count - 1));
        const sp_polylines3 *traced =
            sp_mesh_isolines(pool, &body->mesh, SP_FIELD_U + d, levels, count);
        for (size_t i = 0; i < count; i++)
            add_all(pool, &traced[i], &lines);
    }
    return lines;
}

static void draw_contours(sp_projection *projection, const sp_body *body) {
    sp_pool *pool = projection->canvas->cx->pool;
    sp_levels levels = sp_model_levels(pool, projection->model, body);
    const sp_polylines3 *contours = sp_body_contours(pool, body, levels);
    for (size_t i = 0; i < levels.count; i++) {
        sp_space_line wire = {
            sp_contour_pen(projection->canvas, projection->model, body, levels.items[i].position),
            .lines = contours[i], .curved = true, .radius = ON_THE_FACES};
        for (size_t k = 0; sp_lies_flat(body->look) && k < wire.lines.count; k++)
            for (size_t j = 0; j < wire.lines.items[k].count; j++)
                wire.lines.items[k].points[j][2] = -projection->model->view_box.size[2] / 2;
        sp_space_lines_draw(projection, &wire, 1);
    }
}

static sp_space_line wire_of(const sp_projection *projection, const sp_body *body) {
    sp_primitive type = body->object->type;
    sp_space_line wire = {body->pen, body->palette, body->lines,
                          .curved = type == SP_NURBS
                                        ? body->object->curve.degree > 1 &&
                                              !sp_option_is(body->pen.style, "style", "steps")
                                        : type == SP_TP_NURBS,
                          .radius = projection->model->tolerance + body->pen.width / 2};
    if (body->look == SP_SHADED)
        return wire;
    wire.pen = detail_pen(projection->canvas, body);
    wire.palette = is_filled(body->look) ? NULL : body->palette;
    wire.radius = ON_THE_FACES;
    if (type == SP_TP_NURBS)
        wire.lines = parameter_lines(projection->canvas->cx->pool, body);
    return wire;
}

/* Where no face or line shows how far away they are, markers do that by fading. */
static sp_space_line markers_of(const sp_projection *projection, const sp_body *body) {
    sp_options style = body->pen.style;
    bool alone = projection->facets.count == 0 && !sp_option_is(style, "style", "linespoints");
    return (sp_space_line){body->pen, body->palette, .dots = body->dots,
                           .fades = alone && !body->palette && body->dots.count < SP_CROWD &&
                                    sp_option_on(style, "lighting"),
                           .radius = projection->model->tolerance + body->pen.marker_size / 2};
}

static void draw_text(sp_projection *projection, const sp_body *body) {
    const sp_canvas *canvas = projection->canvas;
    sp_seen seen = sp_project(&projection->camera, body->dots.points[0]);
    sp_pen pen = body->pen;
    pen.color.alpha *= sp_projection_showing(projection, seen, canvas->font_size / 2);
    if (pen.color.alpha > 0)
        sp_pen_write(canvas, &pen, body->object->label.text, seen.at);
}

void sp_details_draw(sp_projection *projection) {
    const sp_body *bodies = projection->model->bodies, *end = bodies + projection->model->count;
    sp_space_line *free_wires = NULL;
    size_t count = 0;
    for (const sp_body *body = bodies; body < end; body++) {
        if (body->look >= SP_CONTOURED) {
            if (sp_has_contour_lines(body))
                draw_contours(projection, body);
        } else if (body->object->type != SP_TEXT) {
            sp_space_line wire = wire_of(projection, body);
            if (body->look == SP_MESHED || body->look == SP_HIDDEN_LINE)
                sp_space_lines_draw(projection, &wire, 1);
            else if (wire.lines.count)
                SP_APPEND(projection->canvas->cx->pool, free_wires, count, wire);
            if (body->dots.count)
                SP_APPEND(projection->canvas->cx->pool, free_wires, count,
                          markers_of(projection, body));
        }
    }
    sp_space_lines_draw(projection, free_wires, count);
    for (const sp_body *body = bodies; body < end; body++)
        if (body->object->type == SP_TEXT && body->dots.count)
            draw_text(projection, body);
}
