#include "driver/space/body.h"

#include "driver/scene/colorbar.h"
#include "protocol/mesh/cells.h"
#include "protocol/mesh/polygon.h"
#include "protocol/mesh/tessellate.h"

#include <math.h>
#include <string.h>

/* In points. What lies on a side of the box, but for the fit's error, is still inside. */
static const double BOX_LEEWAY = 0.15;
/* More than these in view are the size of a pixel, and may as well blend. */
enum {
    MOST_CELLS = 300000
};

sp_look sp_look_of(sp_options style) {
    if (sp_word_index("cells|filledcontour", sp_option_text(style, "style")) >= 0)
        return SP_HEAT_MAP;
    return (sp_look)SP_MAX(
        0, sp_word_index("surface|mesh|wireframe|hidden|surfacecontour|contour|heatmap",
                         sp_option_text(style, "style")));
}

bool sp_lies_flat(sp_look look) {
    return look == SP_FLAT_CONTOURS || look == SP_HEAT_MAP;
}

bool sp_is_banded(const sp_body *body) {
    return body->look == SP_HEAT_MAP && sp_style_has_bands(body->pen.style);
}

bool sp_has_contour_lines(const sp_body *body) {
    return body->look == SP_CONTOURED || body->look == SP_FLAT_CONTOURS ||
           (sp_is_banded(body) && !sp_option_is(body->pen.style, "style", "filledcontour"));
}

double sp_fineness(const sp_page *page) {
    return fmax(0.25, fmin(sqrt(0.1 * page->pixel / page->tolerance), 2.5));
}

/* The longest side of the box around a surface's control points, on the view box. */
static double extent_of(const sp_tessellation *how, const sp_body *body) {
    const sp_surface *surface = &body->object->surface;
    sp_box box = sp_box_empty(), everything = sp_box_everything();
    sp_points_extend_bounds(surface->points, surface->count[0] * surface->count[1], 3, &everything,
                            &box);
    double low[3] = {box.axis[0].low, box.axis[1].low, box.axis[2].low},
           high[3] = {box.axis[0].high, box.axis[1].high, box.axis[2].high}, stretch[3], extent = 0;
    how->place(how->view, low, stretch);
    how->place(how->view, high, stretch);
    for (size_t axis = 0; axis < (sp_lies_flat(body->look) ? 2 : 3); axis++)
        extent = fmax(extent, fmin(fabs(high[axis] - low[axis]), 1));
    return extent;
}

/* The patches of an expression lie side by side in x, and each is cut into its own chords. They
 * overlap by this much at each seam, lest what is behind shine through between the chords. */
static void overlap_seams(sp_mesh *mesh, double overlap) {
    sp_range x = sp_mesh_bounds(mesh).axis[0];
    double middle = (x.low + x.high) / 2, growth = 2 * overlap / fmax(sp_width(x), overlap);
    for (size_t i = 0; i < mesh->vertex_count && x.low < x.high; i++)
        mesh->vertices[i].at[0] += growth * (mesh->vertices[i].at[0] - middle);
}

static bool place_surface(const sp_canvas *canvas, const sp_cutting *cutting, sp_tessellation how,
                          sp_body *body) {
    /* More chords than these add nothing to see, only time and bytes. */
    const double most_in_vector = 220, most_in_raster = 1500, least_in_map = 120;
    double fine = sp_fineness(&canvas->page), scale = cutting->scale;
    sp_box window = *how.window;
    if (sp_lies_flat(body->look))
        window.axis[2] = (sp_range){-1e6, 1e6};
    how.window = &window;
    body->in_cells =
        body->object->graph && sp_option_is(body->pen.style, "style", "cells") &&
        sp_mesh_cells(canvas->cx->pool, &body->object->surface, &how, MOST_CELLS, &body->mesh);
    if (body->in_cells)
        return true;
    how.tolerance = cutting->tolerance / scale;
    how.most =
        (size_t)(canvas->vector ? most_in_vector * fine
                                : fmax(32, fmin(fine * fine * scale / canvas->page.pixel * 1.5,
                                                most_in_raster)));
    /* Contours follow the triangles, and stray far where the slope is gentle. */
    how.least = (size_t)(fine * (body->look >= SP_CONTOURED ? least_in_map : 48));
    /* Facets far smaller than their bleed would all have to be compared with one another. */
    size_t allowed = how.most;
    if (canvas->vector)
        how.most = SP_MIN(allowed, 8 + (size_t)(2 * scale * extent_of(&how, body)));
    if (!sp_tessellate(canvas->cx, &body->object->surface, &how, &body->mesh))
        return false;
    if (!canvas->vector && sp_is_true(sp_get(body->object->report, "patch")))
        overlap_seams(&body->mesh, how.tolerance / 2);
    if (canvas->vector && how.most == allowed && body->mesh.shortfall > 2)
        body->too_few = allowed;
    return true;
}

static void place_point(const sp_tessellation *how, const double *stored, size_t dimension,
                        double point[3]) {
    double stretch[3];
    point[2] = 0;
    memcpy(point, stored, dimension * sizeof *point);
    how->place(how->view, point, stretch);
}

static sp_polyline3 place_points(sp_pool *pool, const sp_tessellation *how, sp_points stored,
                                 size_t dimension) {
    sp_polyline3 placed = {sp_alloc(pool, stored.count, sizeof *placed.points), stored.count};
    for (size_t i = 0; i < stored.count; i++)
        place_point(how, stored.points + i * dimension, dimension, placed.points[i]);
    return placed;
}

static void mark_rows(sp_pool *pool, const sp_box *window, sp_polyline3 rows, sp_polyline3 *dots) {
    dots->points = sp_resize(pool, dots->points, dots->count + rows.count, sizeof *dots->points);
    for (size_t i = 0; i < rows.count; i++)
        if (!sp_sides_beyond(window, rows.points[i]))
            memcpy(dots->points[dots->count++], rows.points[i], sizeof *dots->points);
}

static bool has_steps(const sp_body *body) {
    return sp_option_is(body->pen.style, "style", "steps");
}

/* A step holds the object's last coordinate until the next row. */
static void join_rows(sp_pool *pool, const sp_box *window, sp_polyline3 rows, sp_body *body) {
    bool steps = has_steps(body);
    size_t held = body->object->dimension - 1;
    for (size_t i = 1; i < rows.count; i++) {
        const double *from = rows.points[i - 1], *to = rows.points[i];
        double bend[3] = {to[0], to[1], to[2]};
        bend[held] = from[held];
        if (steps)
            sp_add_clipped_segment(pool, window, from, bend, &body->lines);
        sp_add_clipped_segment(pool, window, steps ? bend : from, to, &body->lines);
    }
}

static void place_rows(sp_pool *pool, const sp_tessellation *how, sp_body *body) {
    sp_polyline3 rows = place_points(pool, how, body->object->points, body->object->dimension);
    if (body->pen.parts & SP_PART_MARKERS)
        mark_rows(pool, how->window, rows, &body->dots);
    if (body->pen.parts & SP_PART_LINE)
        join_rows(pool, how->window, rows, body);
}

/* A curve's knots stand in for its rows, for markers and for steps. */
static bool place_curve(sp_context *cx, const sp_tessellation *how, sp_body *body) {
    const sp_curve *curve = &body->object->curve;
    bool marked = body->pen.parts & SP_PART_MARKERS, steps = has_steps(body);
    sp_tessellation knots_alone = {.samples = 1, .place = how->place, .view = how->view};
    sp_polylines3 pieces = {0};
    if ((marked || steps) && !sp_tessellate_curve(cx, curve, &knots_alone, &pieces))
        return false;
    for (size_t i = 0; i < pieces.count; i++)
        if (steps)
            join_rows(cx->pool, how->window, pieces.items[i], body);
        else
            mark_rows(cx->pool, how->window, pieces.items[i], &body->dots);
    return steps || !(body->pen.parts & (SP_PART_LINE | SP_PART_AREA)) ||
           sp_tessellate_curve(cx, curve, how, &body->lines);
}

static void place_text(sp_pool *pool, const sp_tessellation *how, sp_body *body) {
    double point[3];
    place_point(how, body->object->label.position, body->object->dimension, point);
    mark_rows(pool, how->window, (sp_polyline3){&point, 1}, &body->dots);
}

/* An outline of two points is a bar, and is always a line. */
static bool place_polygons(sp_context *cx, const sp_tessellation *how, sp_body *body) {
    const sp_object *object = body->object;
    bool edged = body->look >= SP_MESHED && body->look <= SP_HIDDEN_LINE;
    for (size_t i = 0; i < object->polygons.count; i++) {
        const sp_points *outline = &object->polygons.outlines[i];
        size_t count = outline->count, edges = count == 2 ? 1 : edged ? count : 0;
        sp_polyline3 corners = place_points(cx->pool, how, *outline, object->dimension);
        for (size_t k = 0; k < edges; k++)
            sp_add_clipped_segment(cx->pool, how->window, corners.points[k],
                                   corners.points[(k + 1) % count], &body->lines);
        if (!sp_mesh_add_polygon(cx, &body->mesh, (const double *)corners.points, count))
            return false;
    }
    sp_mesh_clip(&body->mesh, how->window);
    return true;
}

bool sp_body_place(const sp_canvas *canvas, const sp_cutting *cutting, sp_body *body) {
    double scale = cutting->scale;
    const sp_object *object = body->object;
    sp_box window = sp_view_box_box(cutting->view_box, BOX_LEEWAY / scale);
    sp_tessellation how = {.tolerance = canvas->page.tolerance / scale / (canvas->vector ? 8 : 1),
                           .samples = canvas->page.samples,
                           .window = &window,
                           .place = sp_view_box_place,
                           .view = &(sp_placing){cutting->view_box, object}};
    switch (object->type) {
    case SP_TP_NURBS:
        return place_surface(canvas, cutting, how, body);
    case SP_NURBS:
        return place_curve(canvas->cx, &how, body);
    case SP_POLYGONS:
        return place_polygons(canvas->cx, &how, body);
    case SP_POINTS:
        place_rows(canvas->cx->pool, &how, body);
        return true;
    default:
        place_text(canvas->cx->pool, &how, body);
        return true;
    }
}
