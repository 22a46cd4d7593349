#include "driver/cad/faceted.h"

#include "driver/cad/model.h"
#include "protocol/base/number.h"
#include "protocol/mesh/vector.h"
#include "protocol/plot/band.h"
#include "protocol/plot/straighten.h"
#include "protocol/plot/view.h"

#include <float.h>
#include <string.h>

typedef struct {
    sp_plot plot; /* with the view of this render */
    sp_density density;
    sp_buffer *out;
    size_t vertices, normals, triangles; /* written so far */
} writer;

static writer writer_for(sp_job *job) {
    writer w = {.plot = *sp_with_polygon_bands(job->output.pool, job->plot),
                .density = sp_density_of(job->options),
                .out = &job->output};
    w.plot.view = sp_plot_view(job->plot, job->options);
    return w;
}

static bool has_area(const sp_object *object) {
    return object->type == SP_TP_NURBS || object->type == SP_POLYGONS;
}

static void add_vertex(writer *w, const double *point) {
    sp_buffer_printf(w->out, "v %s %s %s\n", sp_number_text(point[0]).text,
                     sp_number_text(point[1]).text, sp_number_text(point[2]).text);
    w->vertices++;
}

/* Only the vertices that a triangle uses are written. */
static void add_faces(sp_pool *pool, writer *w, const sp_mesh *mesh) {
    size_t *numbers = SP_NEW(pool, size_t, mesh->vertex_count), offset = w->vertices - w->normals;
    for (size_t i = 0; i < 3 * mesh->triangle_count; i++) {
        uint32_t index = mesh->triangles[i / 3].corner[i % 3];
        const float *normal = mesh->vertices[index].normal;
        if (numbers[index])
            continue;
        add_vertex(w, mesh->vertices[index].at);
        sp_buffer_printf(w->out, "vn %.6f %.6f %.6f\n", normal[0], normal[1], normal[2]);
        numbers[index] = ++w->normals;
    }
    for (size_t i = 0; i < 3 * mesh->triangle_count; i++) {
        size_t number = numbers[mesh->triangles[i / 3].corner[i % 3]];
        sp_buffer_printf(w->out, "%s %zu//%zu%s", i % 3 ? "" : "f", number + offset, number,
                         i % 3 == 2 ? "\n" : "");
    }
}

/* An element of the last `count` vertices. */
static void add_element(writer *w, const char *keyword, size_t count) {
    sp_buffer_printf(w->out, "%s", keyword);
    for (size_t number = w->vertices - count + 1; number <= w->vertices; number++)
        sp_buffer_printf(w->out, " %zu", number);
    sp_buffer_printf(w->out, "\n");
}

static bool is_in_view(const sp_plot *plot, const double *point) {
    bool inside = true;
    for (size_t axis = 0; axis < plot->dimension; axis++) {
        sp_range view = plot->view.axis[axis];
        /* A point on the edge may have come back from its logarithm just outside. */
        double slack = 1e-12 * fabs(point[axis]);
        inside &= point[axis] >= fmin(view.low, view.high) - slack &&
                  point[axis] <= fmax(view.low, view.high) + slack;
    }
    return inside;
}

static void add_points(writer *w, const sp_object *object) {
    for (size_t i = 0; i < object->points.count; i++) {
        double point[3];
        sp_point_in_space(object->points.points + i * object->dimension, object->dimension, point);
        for (size_t axis = 0; axis < 3; axis++)
            point[axis] = object->log[axis] ? pow(10, point[axis]) : point[axis];
        if (!is_in_view(&w->plot, point))
            continue;
        add_vertex(w, point);
        add_element(w, "p", 1);
    }
}

static bool add_curve(sp_context *cx, writer *w, const sp_object *object) {
    sp_polylines3 polylines;
    if (!sp_object_polylines(cx, &w->plot, object, w->density, &polylines))
        return false;
    for (size_t i = 0; i < polylines.count; i++) {
        for (size_t k = 0; k < polylines.items[i].count; k++)
            add_vertex(w, polylines.items[i].points[k]);
        add_element(w, "l", polylines.items[i].count);
    }
    return true;
}

/* A polygon of two points, such as an error bar, has no faces. */
static bool add_bars(sp_context *cx, writer *w, const sp_object *object) {
    sp_object bar = *object;
    bar.type = SP_NURBS;
    bar.curve = (sp_curve){.degree = 1,
                           .count = 2,
                           .dimension = object->dimension,
                           .knots = sp_default_knots(cx->pool, 1, 2)};
    for (size_t i = 0; i < object->polygons.count; i++) {
        bar.curve.points = object->polygons.outlines[i].points;
        if (object->polygons.outlines[i].count == 2 && !add_curve(cx, w, &bar))
            return false;
    }
    return true;
}

static bool add_obj_object(sp_context *cx, writer *w, const sp_object *object) {
    sp_mesh mesh = {0};
    if (has_area(object) && !sp_object_mesh(cx, &w->plot, object, w->density, &mesh))
        return false;
    sp_buffer_printf(w->out, "g series_%zu\n", object->series);
    add_faces(cx->pool, w, &mesh);
    if (object->type == SP_POINTS)
        add_points(w, object);
    return object->type == SP_NURBS ? add_curve(cx, w, object)
                                    : object->type != SP_POLYGONS || add_bars(cx, w, object);
}

bool sp_write_obj(sp_context *cx, sp_job *job) {
    writer w = writer_for(job);
    sp_buffer_printf(w.out, "# splineplot\n");
    for (size_t i = 0; i < w.plot.count; i++) {
        if (w.plot.objects[i].type != SP_TEXT && !add_obj_object(cx, &w, &w.plot.objects[i]))
            return false;
    }
    sp_note_text_left_out(cx, &w.plot, "OBJ");
    return w.vertices > 0 ||
           sp_fail(cx, SP_INVALID,
                   "there is no geometry in view for an OBJ file; widen the ranges");
}

/* Single precision can make two corners one, and a slicer takes such a facet for a fault. */
static bool add_facet(sp_context *cx, writer *w, const sp_mesh *mesh, sp_triangle triangle) {
    float numbers[4][3];
    double rounded[3][3];
    for (size_t k = 0; k < 9; k++) {
        double value = mesh->vertices[triangle.corner[k / 3]].at[k % 3];
        if (fabs(value) > FLT_MAX)
            return sp_fail(cx, SP_INVALID, "STL cannot hold numbers as large as %g; use .obj",
                           value);
        rounded[k / 3][k % 3] = numbers[1 + k / 3][k % 3] = (float)value;
    }
    sp_vector normal = sp_unit(sp_cross(sp_vector_between(rounded[0], rounded[1]),
                                        sp_vector_between(rounded[0], rounded[2])));
    if (sp_dot(normal, normal) == 0)
        return true;
    memcpy(numbers[0], (float[]){(float)normal.x, (float)normal.y, (float)normal.z},
           sizeof numbers[0]);
    sp_buffer_add(w->out, numbers, sizeof numbers);
    sp_buffer_add(w->out, &(uint16_t){0}, sizeof(uint16_t));
    w->triangles++;
    return true;
}

bool sp_write_stl(sp_context *cx, sp_job *job) {
    static const char header[84] = "splineplot";
    writer w = writer_for(job);
    size_t others = 0;
    sp_buffer_add(w.out, header, sizeof header);
    for (const sp_object *object = w.plot.objects; object < w.plot.objects + w.plot.count;
         object++) {
        sp_mesh mesh = {0};
        others += !has_area(object);
        if (has_area(object) && !sp_object_mesh(cx, &w.plot, object, w.density, &mesh))
            return false;
        for (size_t i = 0; i < mesh.triangle_count; i++)
            if (!add_facet(cx, &w, &mesh, mesh.triangles[i]))
                return false;
    }
    if (w.triangles == 0)
        return sp_fail(
            cx, SP_INVALID,
            "STL holds only surfaces, and this plot shows none; use .dxf, .igs or .obj for curves");
    memcpy(w.out->data + sizeof header - sizeof(uint32_t), &(uint32_t){(uint32_t)w.triangles},
           sizeof(uint32_t));
    if (others)
        sp_warn(cx, "STL holds only surfaces, so curves, points and text are left out");
    return true;
}
