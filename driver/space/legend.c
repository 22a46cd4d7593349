#include "driver/space/legend.h"

/* One for each body, with room for one more. Nothing is hidden. */
static sp_marks projected_marks(sp_pool *pool, const sp_model *model, const sp_camera *camera) {
    sp_marks marks = {SP_NEW(pool, sp_mark, model->count + 1), model->count};
    for (size_t i = 0; i < model->count; i++) {
        const sp_body *body = &model->bodies[i];
        sp_mark *mark = &marks.items[i];
        *mark = (sp_mark){body->object, body->pen,
                          .markers = sp_project_polyline(pool, camera, &body->dots)};
        for (size_t k = 0; k < body->lines.count; k++)
            SP_APPEND(pool, mark->path.lines, mark->path.count,
                      sp_project_polyline(pool, camera, &body->lines.items[k]));
    }
    return marks;
}

void sp_model_relieve(const sp_canvas *canvas, const sp_camera *camera, sp_rect rect,
                      sp_model *model) {
    sp_pool *scratch = sp_pool_child(canvas->cx->pool);
    sp_marks marks = projected_marks(scratch, model, camera);
    sp_marks_relieve(canvas, rect, &marks);
    for (size_t i = 0; i < model->count; i++)
        model->bodies[i].pen = marks.items[i].pen;
    sp_pool_free(scratch);
}

/* Surfaces with the same colour map look alike, and a legend could not tell them apart. */
static bool has_own_colors(const sp_model *model, const sp_body *body) {
    for (const sp_body *other = model->bodies; other < model->bodies + model->count; other++)
        if (other->colormap && other->object->series != body->object->series &&
            other->object->type == body->object->type && sp_same(other->colormap, body->colormap))
            return false;
    return true;
}

sp_legend sp_model_legend(const sp_canvas *canvas, const sp_model *model, sp_xy room) {
    sp_marks marks = {SP_NEW(canvas->cx->pool, sp_mark, model->count), 0};
    for (const sp_body *body = model->bodies; body < model->bodies + model->count; body++) {
        sp_mark mark = {body->object, .pen = body->pen};
        if (body->palette && !has_own_colors(model, body))
            continue;
        if (body->palette)
            mark.pen.color = sp_unpack_color(body->palette->lookup[SP_PALETTE_LOOKUP / 2], 1);
        if (body->look == SP_WIREFRAME || body->look == SP_HIDDEN_LINE ||
            body->look == SP_FLAT_CONTOURS)
            mark.pen.parts = SP_PART_LINE;
        marks.items[marks.count++] = mark;
    }
    return sp_legend_measure(canvas, &marks, room);
}

static void add_edge(sp_pool *pool, sp_xy from, sp_xy to, double spacing, sp_polyline *spots) {
    const double most_steps = 2000;
    int steps = 1 + (int)fmin(hypot(to.x - from.x, to.y - from.y) / spacing, most_steps);
    for (int i = 0; i <= steps; i++)
        SP_APPEND(
            pool, spots->points, spots->count,
            ((sp_xy){from.x + (to.x - from.x) * i / steps, from.y + (to.y - from.y) * i / steps}));
}

static void add_box(sp_pool *pool, const sp_view_box *view_box, const sp_camera *camera,
                    double spacing, sp_polyline *spots) {
    sp_xy corners[8];
    for (unsigned corner = 0; corner < 8; corner++) {
        double point[3];
        for (unsigned axis = 0; axis < 3; axis++)
            point[axis] = (corner >> axis & 1 ? 0.5 : -0.5) * view_box->size[axis];
        corners[corner] = sp_project(camera, point).at;
        for (unsigned axis = 0; axis < 3; axis++)
            if (corner >> axis & 1)
                add_edge(pool, corners[corner ^ 1U << axis], corners[corner], spacing, spots);
    }
}

/* Faces, labels and the box's edges stand in the legend's way as markers would. */
static sp_mark obstacles(sp_pool *pool, const sp_model *model, const sp_camera *camera,
                         const sp_axes *axes, double em) {
    sp_mark mark = {.pen.marker_size = em};
    sp_polyline *spots = &mark.markers;
    if (axes->boxed || axes->gridded)
        add_box(pool, axes->view_box, camera, em / 4, spots);
    for (const sp_body *body = model->bodies; body < model->bodies + model->count; body++)
        for (size_t i = 0; i < body->mesh.triangle_count; i++) {
            const double *point = body->mesh.vertices[body->mesh.triangles[i].corner[i % 3]].at;
            SP_APPEND(pool, spots->points, spots->count, sp_project(camera, point).at);
        }
    for (const sp_space_axis *axis = axes->axis; axis < axes->axis + 3; axis++)
        for (size_t i = 0; axis->shown && i <= axis->ticks.count; i++) {
            const sp_placed_text *label = i < axis->ticks.count ? &axis->labels[i] : &axis->title;
            for (int side = -1; side <= 1; side += 2)
                SP_APPEND(pool, spots->points, spots->count,
                          ((sp_xy){label->at.x, label->at.y + side * em / 2}));
        }
    return mark;
}

bool sp_model_put_legend(const sp_canvas *canvas, const sp_model *model, const sp_camera *camera,
                         const sp_axes *axes, sp_rect within, sp_legend *legend) {
    if (legend->count == 0)
        return true;
    sp_pool *scratch = sp_pool_child(canvas->cx->pool);
    sp_marks marks = projected_marks(scratch, model, camera);
    marks.items[marks.count++] = obstacles(scratch, model, camera, axes, canvas->font_size);
    bool clear = sp_legend_put_inside(canvas, within, &marks, legend);
    sp_pool_free(scratch);
    return clear;
}
