#include "protocol/plot/straighten.h"

#include "protocol/mesh/polygon.h"
#include "protocol/mesh/vector.h"
#include "protocol/options/quality.h"
#include "protocol/options/size.h"
#include "protocol/plot/band.h"

#include <math.h>
#include <string.h>

/* Lets through what lies on the edge of a view that was made to fit it. */
static const double VIEW_SLACK = 1e-5;
/* Points this near, as a share of the view, are one. */
static const double WELD = 1e-6;

/* The stored coordinates, each scaled by a power of two so that the view's sides are near 1 and
 * the way back loses nothing. */
typedef struct {
    double scale[3];
    const bool *log;
    sp_box window;
    sp_tessellation how;
} stage;

sp_density sp_density_of(sp_options options) {
    sp_page_length width = {0}, height = {0};
    sp_parse_size(sp_option_text(options, "size"), &width, &height);
    double dpi = sp_option_given(options, "dpi") ? sp_option_number(options, "dpi") : 100;
    double pixels = fmax(width.value, height.value) * (width.physical ? dpi / 72 : 1);
    return (sp_density){sp_quality_in_pixels(options) / pixels,
                        sp_option_count(options, "samples")};
}

static void place(const void *view, double point[3], double stretch[3]) {
    for (size_t axis = 0; axis < 3; axis++)
        point[axis] *= stretch[axis] = ((const stage *)view)->scale[axis];
}

static void set_stage(stage *s, const sp_plot *plot, const sp_object *object, sp_density density) {
    *s = (stage){.scale = {1, 1, 1}, .log = object->log, .window = sp_box_everything()};
    for (size_t axis = 0; axis < plot->dimension; axis++) {
        sp_range range = plot->view.axis[axis];
        if (object->log[axis])
            range = (sp_range){log10(fmax(range.low, 1e-300)), log10(fmax(range.high, 1e-300))};
        double side = fmax(fabs(sp_width(range)), 1e-290), slack = VIEW_SLACK * side;
        s->scale[axis] = ldexp(1, -ilogb(side));
        s->window.axis[axis] = (sp_range){(fmin(range.low, range.high) - slack) * s->scale[axis],
                                          (fmax(range.low, range.high) + slack) * s->scale[axis]};
    }
    s->how = (sp_tessellation){.tolerance = density.tolerance,
                               .samples = density.samples,
                               .window = &s->window,
                               .place = place,
                               .view = s};
}

static void to_data(const stage *s, double *point, size_t dimension) {
    for (size_t axis = 0; axis < dimension; axis++) {
        point[axis] /= s->scale[axis];
        if (s->log[axis])
            point[axis] = pow(10, fmin(point[axis], 299));
    }
}

static void vertex_to_data(const stage *s, sp_vertex *vertex) {
    double normal[3];
    to_data(s, vertex->at, 3);
    for (size_t axis = 0; axis < 3; axis++)
        normal[axis] =
            vertex->normal[axis] * s->scale[axis] / (s->log[axis] ? M_LN10 * vertex->at[axis] : 1);
    sp_vector unit = sp_unit(sp_vector_at(normal));
    memcpy(vertex->normal, (float[]){(float)unit.x, (float)unit.y, (float)unit.z},
           sizeof vertex->normal);
}

static bool fill_polygons(sp_context *cx, const stage *s, const sp_object *object, sp_mesh *mesh) {
    *mesh = (sp_mesh){.pool = cx->pool};
    for (size_t i = 0; i < object->polygons.count; i++) {
        sp_points outline = object->polygons.outlines[i];
        double *points = SP_NEW(cx->pool, double, 3 * outline.count);
        for (size_t k = 0; k < outline.count; k++)
            for (size_t axis = 0; axis < object->dimension; axis++)
                points[3 * k + axis] =
                    outline.points[k * object->dimension + axis] * s->scale[axis];
        if (outline.count > 2 && !sp_mesh_add_polygon(cx, mesh, points, outline.count))
            return false;
    }
    sp_mesh_clip(mesh, &s->window);
    return true;
}

static bool is_on_border(const sp_surface *surface, const sp_vertex *vertex) {
    for (size_t d = 0; d < 2; d++) {
        double at = vertex->at[SP_FIELD_U + d];
        if (at <= surface->knots[d][0] || at >= surface->knots[d][surface->count[d]])
            return true;
    }
    return false;
}

/* Where a surface's borders meet, at a seam or a pole, their vertices become the very same points,
 * so that a closed surface is a solid to a slicer. */
static void weld_borders(sp_pool *pool, const sp_surface *surface, sp_mesh *mesh) {
    sp_vertex **kept = NULL;
    size_t count = 0;
    for (sp_vertex *vertex = mesh->vertices; vertex < mesh->vertices + mesh->vertex_count;
         vertex++) {
        if (!is_on_border(surface, vertex))
            continue;
        size_t twin = 0;
        for (; twin < count; twin++) {
            sp_vector gap = sp_vector_between(kept[twin]->at, vertex->at);
            if (sp_dot(gap, gap) < WELD * WELD)
                break;
        }
        if (twin < count)
            memcpy(vertex->at, kept[twin]->at, 3 * sizeof(double));
        else
            SP_APPEND(pool, kept, count, vertex);
    }
}

bool sp_object_mesh(sp_context *cx, const sp_plot *plot, const sp_object *object,
                    sp_density density, sp_mesh *mesh) {
    stage s;
    set_stage(&s, plot, object, density);
    if (object->type == SP_TP_NURBS ? !sp_tessellate(cx, &object->surface, &s.how, mesh)
                                    : !fill_polygons(cx, &s, object, mesh))
        return false;
    if (object->type == SP_TP_NURBS && !object->graph)
        weld_borders(cx->pool, &object->surface, mesh);
    for (size_t i = 0; i < mesh->vertex_count; i++)
        vertex_to_data(&s, &mesh->vertices[i]);
    return true;
}

bool sp_object_polylines(sp_context *cx, const sp_plot *plot, const sp_object *object,
                         sp_density density, sp_polylines3 *polylines) {
    stage s;
    set_stage(&s, plot, object, density);
    *polylines = (sp_polylines3){0};
    if (!sp_tessellate_curve(cx, &object->curve, &s.how, polylines))
        return false;
    for (size_t i = 0; i < polylines->count; i++)
        for (size_t k = 0; k < polylines->items[i].count; k++)
            to_data(&s, polylines->items[i].points[k], 3);
    return true;
}

static bool add_polylines(sp_context *cx, const sp_plot *plot, const sp_object *object,
                          sp_density density, sp_object bare, sp_plot *straight) {
    sp_polylines3 polylines;
    if (!sp_object_polylines(cx, plot, object, density, &polylines))
        return false;
    for (const sp_polyline3 *polyline = polylines.items;
         polyline < polylines.items + polylines.count; polyline++) {
        bare.curve = sp_curve_new(cx->pool, 1, polyline->count, bare.dimension);
        bare.curve.knots = sp_default_knots(cx->pool, 1, polyline->count);
        for (size_t k = 0; k < polyline->count; k++)
            memcpy(bare.curve.points + k * bare.dimension, polyline->points[k],
                   bare.dimension * sizeof(double));
        sp_plot_add(cx->pool, straight, &bare);
    }
    return true;
}

static sp_polygons triangles_of(sp_pool *pool, const sp_mesh *mesh) {
    sp_polygons polygons = {mesh->triangle_count, SP_NEW(pool, sp_points, mesh->triangle_count)};
    double *corners = SP_NEW(pool, double, 9 * mesh->triangle_count);
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        polygons.outlines[i] = (sp_points){3, corners + 9 * i};
        for (size_t k = 0; k < 3; k++)
            memcpy(corners + 9 * i + 3 * k, mesh->vertices[mesh->triangles[i].corner[k]].at,
                   3 * sizeof(double));
    }
    return polygons;
}

static sp_points points_in_data_units(sp_pool *pool, const sp_object *object, sp_points points) {
    const stage unscaled = {.scale = {1, 1, 1}, .log = object->log};
    points.points = sp_copy(pool, points.points, points.count * object->dimension, sizeof(double));
    for (size_t i = 0; i < points.count; i++)
        to_data(&unscaled, points.points + i * object->dimension, object->dimension);
    return points;
}

static bool add_straight(sp_context *cx, const sp_plot *plot, const sp_object *object,
                         sp_density density, sp_plot *straight) {
    sp_object bare = {.type = object->type,
                      .dimension = object->dimension,
                      .series = object->series,
                      .style = object->style};
    sp_mesh mesh;
    if (object->type == SP_NURBS)
        return add_polylines(cx, plot, object, density, bare, straight);
    if (object->type == SP_TP_NURBS) {
        if (!sp_object_mesh(cx, plot, object, density, &mesh))
            return false;
        bare.type = SP_POLYGONS;
        bare.polygons = triangles_of(cx->pool, &mesh);
    } else if (object->type == SP_POLYGONS) {
        bare.polygons = (sp_polygons){object->polygons.count,
                                      SP_NEW(cx->pool, sp_points, object->polygons.count)};
        for (size_t i = 0; i < bare.polygons.count; i++)
            bare.polygons.outlines[i] =
                points_in_data_units(cx->pool, object, object->polygons.outlines[i]);
    } else if (object->type == SP_POINTS) {
        bare.points = points_in_data_units(cx->pool, object, object->points);
    } else {
        bare.label = object->label;
        to_data(&(stage){.scale = {1, 1, 1}, .log = object->log}, bare.label.position,
                bare.dimension);
    }
    if (bare.type != SP_POLYGONS || bare.polygons.count)
        sp_plot_add(cx->pool, straight, &bare);
    return true;
}

bool sp_straighten_plot(sp_context *cx, const sp_plot *plot, sp_density density,
                        sp_plot *straight) {
    *straight = *plot;
    straight->objects = NULL;
    straight->count = 0;
    for (size_t i = 0; i < plot->count; i++) {
        sp_object object = sp_band_as_polygon(cx->pool, &plot->objects[i]);
        if (!add_straight(cx, plot, &object, density, straight))
            return false;
    }
    return true;
}
