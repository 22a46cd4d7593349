#include "driver/space/map.h"

#include "driver/scene/colorbar.h"
#include "driver/scene/plane.h"
#include "driver/space/contours.h"
#include "driver/space/embed.h"
#include "driver/space/net.h"
#include "protocol/mesh/cells.h"
#include "protocol/plot/view.h"

bool sp_is_map_plot(const sp_canvas *canvas, const sp_job *job) {
    bool any = false;
    for (size_t i = 0; i < job->plot->count; i++) {
        const sp_object *object = &job->plot->objects[i];
        if (object->type != SP_TP_NURBS)
            continue;
        if (!sp_lies_flat(
                sp_look_of(sp_options_merge(canvas->cx->pool, object->style, job->given))))
            return false;
        any = true;
    }
    return any;
}

static double *without_z(sp_pool *pool, const double *points, size_t count) {
    double *flat = SP_NEW(pool, double, 2 * count);
    for (size_t i = 0; i < 2 * count; i++)
        flat[i] = points[3 * (i / 2) + i % 2];
    return flat;
}

static void flatten_object(sp_pool *pool, sp_object *object) {
    object->dimension = 2;
    if (object->type == SP_NURBS) {
        object->curve.points = without_z(pool, object->curve.points, object->curve.count);
        object->curve.dimension = 2;
    } else if (object->type == SP_POINTS) {
        object->points.points = without_z(pool, object->points.points, object->points.count);
    } else if (object->type == SP_POLYGONS) {
        sp_polygons *polygons = &object->polygons;
        polygons->outlines = sp_copy(pool, polygons->outlines, polygons->count, sizeof(sp_points));
        for (sp_points *outline = polygons->outlines;
             outline < polygons->outlines + polygons->count; outline++)
            outline->points = without_z(pool, outline->points, outline->count);
    }
}

static sp_plot flattened(sp_pool *pool, const sp_plot *plot) {
    sp_plot flat = *plot;
    flat.objects = sp_copy(pool, plot->objects, plot->count, sizeof *plot->objects);
    for (size_t i = 0; i < flat.count; i++)
        if (flat.objects[i].dimension == 3 && flat.objects[i].type != SP_TP_NURBS)
            flatten_object(pool, &flat.objects[i]);
    return flat;
}

static void paint_maps(const sp_canvas *canvas, const sp_frame *frame, void *data) {
    const sp_model *model = data;
    const sp_rect *rect = &frame->rect;
    sp_camera camera = sp_camera_overhead();
    camera.centre = (sp_xy){(rect->left + rect->right) / 2, (rect->top + rect->bottom) / 2};
    camera.scale = (sp_xy){sp_rect_width(*rect) / model->view_box.size[0],
                           sp_rect_height(*rect) / model->view_box.size[1]};
    sp_projection projection = sp_projection_new(canvas, model, &camera);
    cairo_save(canvas->cairo);
    sp_canvas_rectangle(canvas, sp_rect_grown(*rect, canvas->rule / 2));
    cairo_clip(canvas->cairo);
    sp_projection_paint(&projection);
    for (const sp_body *body = model->bodies; body < model->bodies + model->count; body++)
        if (sp_has_contour_lines(body))
            sp_contours_draw(&projection, body, *rect);
    sp_nets_draw(&projection, *rect);
    cairo_restore(canvas->cairo);
}

/* Cells reach beyond their surface, so the ends of the view that are not given make room. */
static void widen_for_cells(sp_pool *pool, sp_job *job, size_t axis) {
    sp_range view = sp_job_view(job).axis[axis], given = sp_axis_given_range(job->options, axis),
             wider = view;
    bool log = sp_axis_is_log(job->options, axis);
    for (const sp_object *object = job->plot->objects;
         object < job->plot->objects + job->plot->count; object++) {
        if (object->type != SP_TP_NURBS || !object->graph || object->log[axis] != log ||
            !sp_option_is(sp_options_merge(pool, object->style, job->given), "style", "cells"))
            continue;
        sp_range extent = sp_cells_extent(pool, &object->surface, axis);
        if (isnan(given.low))
            wider.low = fmin(wider.low, log ? pow(10, extent.low) : extent.low);
        if (isnan(given.high))
            wider.high = fmax(wider.high, log ? pow(10, extent.high) : extent.high);
    }
    if (wider.low == view.low && wider.high == view.high)
        return;
    sp_options_set(pool, &job->given, axis == 0 ? "xrange" : "yrange",
                   SP_LIST(pool, sp_real(wider.low), sp_real(wider.high)));
    job->options = sp_options_merge(pool, job->options, job->given);
    if (job->view_is_set) {
        sp_plot *plot = sp_copy(pool, job->plot, 1, sizeof *plot);
        plot->view.axis[axis] = wider;
        job->plot = plot;
    }
}

sp_viewport sp_map_draw(const sp_canvas *canvas, const sp_job *job) {
    sp_job widened = *job;
    for (size_t axis = 0; axis < 2; axis++)
        widen_for_cells(canvas->cx->pool, &widened, axis);
    job = &widened;
    sp_xy size = {sp_rect_width(canvas->area), sp_rect_height(canvas->area)};
    double longer = fmax(size.x, size.y);
    sp_view_box view_box = sp_view_box_of(job);
    view_box.size[0] = size.x / longer;
    view_box.size[1] = size.y / longer;
    /* Height shows only as colour here, and needs no more than a step of that. */
    view_box.size[2] = 0.4;
    sp_model model;
    if (!sp_model_build_or_embed(canvas, job, &view_box, longer, true, &model))
        return (sp_viewport){0};
    sp_colorbar bar = sp_colorbar_new(canvas, job, model.colors, 0.75 * size.y,
                                      sp_option_text(job->options, "zlabel"));
    sp_plot plot = flattened(canvas->cx->pool, job->plot);
    sp_job flat = *job;
    flat.plot = &plot;
    sp_frame frame = sp_plane_draw(canvas, &flat, &(sp_backdrop){bar.room, paint_maps, &model});
    sp_rect beside = frame.rect;
    beside.right += frame.y2_room;
    sp_colorbar_draw(canvas, &bar, beside);
    return frame.viewport;
}

sp_frame sp_map_measure(const sp_canvas *canvas, const sp_job *job) {
    sp_colorbar bar = sp_colorbar_ahead(canvas, job, 0.75 * sp_rect_height(canvas->area));
    sp_plot plot = flattened(canvas->cx->pool, job->plot);
    sp_job flat = *job;
    flat.plot = &plot;
    return sp_plane_measure(canvas, &flat, bar.room);
}
