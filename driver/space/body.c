#include "driver/space/body.h"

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
    if (sp_option_is(style, "style", "cells"))
        return SP_HEAT_MAP;
    return (sp_look)SP_MAX(
        0, sp_word_index("surface|mesh|wireframe|hidden|surfacecontour|contour|heatmap",
                         sp_option_text(style, "style")));
}

bool sp_lies_flat(sp_look look) {
    return look == SP_FLAT_CONTOURS || look == SP_HEAT_MAP;
}

bool sp_is_banded(const sp_body *body) {
    return body->look == SP_HEAT_MAP && (sp_option_given(body->pen.style, "contours") ||
                                         sp_option_given(body->pen.style, "levels"));
}

double sp_fineness(const sp_page *page) {
    return fmax(0.25, fmin(sqrt(0.1 * page->pixel / page->tolerance), 2.5));
}

/* The longest side of the box around a surface's control points, on the stage. */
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

static void place_dots(sp_pool *pool, const sp_tessellation *how, const double *points,
                       size_t count, sp_body *body) {
    size_t dimension = body->object->dimension;
    body->dots.points = sp_alloc(pool, count, sizeof *body->dots.points);
    for (size_t i = 0; i < count; i++) {
        double *point = body->dots.points[body->dots.count];
        place_point(how, points + i * dimension, dimension, point);
        body->dots.count += !sp_sides_beyond(how->window, point);
    }
}

static void place_rows(sp_pool *pool, const sp_tessellation *how, sp_body *body) {
    const sp_object *object = body->object;
    if (body->pen.parts & SP_PART_MARKERS)
        place_dots(pool, how, object->points.points, object->points.count, body);
    double ends[2][3];
    for (size_t i = 0; body->pen.parts & SP_PART_LINE && i < object->points.count; i++) {
        place_point(how, object->points.points + i * object->dimension, object->dimension,
                    ends[i % 2]);
        if (i > 0)
            sp_add_clipped_segment(pool, how->window, ends[1 - i % 2], ends[i % 2], &body->lines);
    }
}

/* Markers on a curve stand at its knots. */
static bool place_curve(sp_context *cx, const sp_tessellation *how, sp_body *body) {
    const sp_curve *curve = &body->object->curve;
    if (body->pen.parts & SP_PART_MARKERS) {
        double *points = SP_NEW(cx->pool, double, (curve->count + 1) * curve->dimension);
        size_t count = 0;
        for (size_t k = curve->degree; k <= curve->count; k++)
            if (k == curve->count || curve->knots[k] < curve->knots[k + 1])
                sp_curve_point(curve, curve->knots[k], points + count++ * curve->dimension);
        place_dots(cx->pool, how, points, count, body);
    }
    return !(body->pen.parts & (SP_PART_LINE | SP_PART_AREA)) ||
           sp_tessellate_curve(cx, curve, how, &body->lines);
}

/* An outline of two points is a bar, and is always a line. */
static bool place_polygons(sp_context *cx, const sp_tessellation *how, sp_body *body) {
    const sp_object *object = body->object;
    bool edged = body->look >= SP_MESHED && body->look <= SP_HIDDEN_LINE;
    for (size_t i = 0; i < object->polygons.count; i++) {
        const sp_points *outline = &object->polygons.outlines[i];
        size_t count = outline->count, edges = count == 2 ? 1 : edged ? count : 0;
        double *points = SP_NEW(cx->pool, double, 3 * count);
        for (size_t k = 0; k < count; k++)
            place_point(how, outline->points + k * object->dimension, object->dimension,
                        points + 3 * k);
        for (size_t k = 0; k < edges; k++)
            sp_add_clipped_segment(cx->pool, how->window, points + 3 * k,
                                   points + 3 * ((k + 1) % count), &body->lines);
        if (!sp_mesh_add_polygon(cx, &body->mesh, points, count))
            return false;
    }
    sp_mesh_clip(&body->mesh, how->window);
    return true;
}

bool sp_body_place(const sp_canvas *canvas, const sp_cutting *cutting, sp_body *body) {
    double scale = cutting->scale;
    const sp_object *object = body->object;
    sp_box window = sp_stage_box(cutting->stage, BOX_LEEWAY / scale);
    sp_tessellation how = {.tolerance = canvas->page.tolerance / scale / (canvas->vector ? 8 : 1),
                           .samples = canvas->page.samples,
                           .window = &window,
                           .place = sp_stage_place,
                           .view = &(sp_placing){cutting->stage, object}};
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
        place_dots(canvas->cx->pool, &how, object->label.position, 1, body);
        return true;
    }
}
