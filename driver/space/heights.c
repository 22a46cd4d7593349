#include "driver/space/heights.h"

#include "protocol/base/number.h"
#include "protocol/mesh/plateaus.h"
#include "protocol/mesh/terraces.h"

#include <math.h>
#include <stdlib.h>

/* Contours and the edges of bands lie this far above their level, so that what is exactly on it
 * counts as below, whatever the rounding. */
static const double LIFT = 1e-7;
/* With more cuts than these, bands are narrower than pixels and gain nothing by smooth edges. */
enum {
    MOST_CUTS = 400000
};

static void include_polyline(sp_range *range, const sp_polyline3 *polyline) {
    for (size_t i = 0; i < polyline->count; i++)
        sp_range_include(range, polyline->points[i][2]);
}

/* The positions of the lowest and the highest point in view that has a colour or a contour. */
static sp_range heights_shown(const sp_model *model) {
    sp_range shown = sp_box_empty().axis[2], box = sp_view_box_box(&model->view_box, 0).axis[2];
    for (const sp_body *body = model->bodies; body < model->bodies + model->count; body++) {
        if (!body->colormap && body->look < SP_CONTOURED)
            continue;
        sp_range own = sp_mesh_bounds(&body->mesh).axis[2];
        shown = (sp_range){fmin(shown.low, own.low), fmax(shown.high, own.high)};
        include_polyline(&shown, &body->dots);
        for (size_t i = 0; i < body->lines.count; i++)
            include_polyline(&shown, &body->lines.items[i]);
    }
    shown = (sp_range){fmax(shown.low, box.low), fmin(shown.high, box.high)};
    return sp_width(shown) > 1e-3 * sp_width(box) ? shown : box;
}

static void choose_color_scale(sp_context *cx, const sp_job *job, sp_model *model) {
    const sp_view_box *view_box = &model->view_box;
    const sp_scale *z = &view_box->scales[2];
    sp_range shown = model->flat && sp_option_given(job->options, "zrange")
                         ? sp_view_box_box(view_box, 0).axis[2]
                         : heights_shown(model);
    double a = sp_view_box_value(view_box, 2, shown.low),
           b = sp_view_box_value(view_box, 2, shown.high);
    sp_range range = a != b ? (sp_range){fmin(a, b), fmax(a, b)} : z->range,
             given = sp_option_range(job->options, "color_range");
    given = (sp_range){isnan(given.low) ? range.low : given.low,
                       isnan(given.high) ? range.high : given.high};
    double length = sp_view_box_position(view_box, 2, given.high) -
                    sp_view_box_position(view_box, 2, given.low);
    if (fabs(length) > 1e-12 && isfinite(length) && (!z->log || fmin(given.low, given.high) > 0))
        range = given;
    else if (sp_option_given(job->options, "color_range"))
        sp_warn(cx, "the colour range does not suit the z axis and is ignored; give two different "
                    "ends, above zero for a logarithmic axis");
    model->colors.scale = sp_scale_new(range, z->log, z->date);
    model->color_positions = (sp_range){sp_view_box_position(view_box, 2, range.low),
                                        sp_view_box_position(view_box, 2, range.high)};
}

static const char *level_label(sp_pool *pool, double value) {
    return sp_format(pool, "%s%.10g", value < 0 ? "\u2212" : "", fabs(value));
}

sp_levels sp_model_levels(sp_pool *pool, const sp_model *model, const sp_body *body) {
    /* A contour at the very top or bottom would trace nothing but the fit's error. */
    const double end = 0.002;
    sp_levels levels = {0};
    sp_numbers given = sp_option_numbers(pool, body->pen.style, "levels");
    sp_ticks ticks = sp_scale_ticks(pool, &model->colors.scale, sp_nil(),
                                    sp_option_number(body->pen.style, "contours"));
    for (size_t i = 0; i < (given.count ? given.count : ticks.count); i++) {
        double value = given.count ? given.items[i] : ticks.items[i].value;
        sp_level level = {sp_view_box_position(&model->view_box, 2, value), value,
                          given.count || ticks.note ? level_label(pool, value)
                                                    : ticks.items[i].label};
        if (given.count ? isfinite(level.position)
                        : fabs(sp_model_height(model, level.position) - 0.5) < 0.5 - end)
            SP_APPEND(pool, levels.items, levels.count, level);
    }
    if (levels.items)
        qsort(levels.items, levels.count, sizeof *levels.items, sp_compare_numbers);
    return levels;
}

static double *positions_of(sp_pool *pool, sp_levels levels, double lift) {
    double *positions = SP_NEW(pool, double, levels.count);
    for (size_t i = 0; i < levels.count; i++)
        positions[i] = levels.items[i].position + lift;
    return positions;
}

sp_polylines3 *sp_body_contours(sp_pool *pool, const sp_body *body, sp_levels levels) {
    const double *positions = positions_of(pool, levels, LIFT);
    if (!body->tilted)
        return sp_mesh_isolines(pool, &body->mesh, 2, positions, levels.count);
    /* The tilted heights go in a spare field, so that the lines still lie on the triangles. */
    sp_mesh mesh = body->mesh;
    mesh.vertices = sp_copy(pool, mesh.vertices, mesh.vertex_count, sizeof *mesh.vertices);
    for (size_t i = 0; i < mesh.vertex_count; i++)
        mesh.vertices[i].at[SP_FIELD_U] = body->tilted[i];
    return sp_mesh_isolines(pool, &mesh, SP_FIELD_U, positions, levels.count);
}

/* Whether it is a fit that passes through the values of a table, which then stand at its knots. */
static bool is_table(const sp_view_box *view_box, const sp_object *object) {
    sp_value error = sp_get(object->report, "max_error");
    return object->type == SP_TP_NURBS && object->graph && sp_is_number(error) &&
           !sp_is_number(sp_get(object->report, "tolerance")) &&
           sp_number_of(error) <= 1e-9 * fabs(sp_width(view_box->scales[2].range));
}

static void tilt_plateaus(sp_pool *pool, const sp_model *model, sp_body *body) {
    if (body->in_cells || !is_table(&model->view_box, body->object))
        return;
    sp_levels levels = sp_model_levels(pool, model, body);
    sp_tessellation how = {.place = sp_view_box_place,
                           .view = &(sp_placing){&model->view_box, body->object}};
    const double *tilted = sp_tilt_plateaus(pool, &body->object->surface, &how, &body->mesh,
                                            positions_of(pool, levels, 0), levels.count);
    if (!sp_lies_flat(body->look))
        body->tilted = tilted;
    else
        for (size_t i = 0; tilted && i < body->mesh.vertex_count; i++)
            body->mesh.vertices[i].at[2] = tilted[i];
}

/* A raster gives a triangle one colour in each pixel, so the edges of bands are only smooth if they
 * are edges of triangles. */
static void cut_into_bands(sp_pool *pool, const sp_model *model, sp_body *body) {
    sp_mesh *mesh = &body->mesh;
    sp_range ends = model->color_positions;
    size_t bands = body->palette->count;
    double *edges = SP_NEW(pool, double, bands);
    bool rising = ends.low < ends.high;
    for (size_t i = 0; i + 1 < bands; i++)
        edges[rising ? i : bands - 2 - i] = ends.low + body->palette->edges[i] * sp_width(ends);
    if (!sp_mesh_terrace(mesh, edges, bands - 1, MOST_CUTS))
        return;
    for (sp_vertex *vertex = mesh->vertices; vertex < mesh->vertices + mesh->vertex_count; vertex++)
        vertex->at[2] = fmin(ends.low, ends.high) +
                        (vertex->at[2] + 0.5) / (double)bands * fabs(sp_width(ends));
    body->palette = sp_palette_spread(pool, body->palette);
}

static sp_numbers steps_of(sp_pool *pool, const sp_model *model, const sp_body *body) {
    sp_levels levels = sp_model_levels(pool, model, body);
    sp_numbers steps = {0};
    for (const sp_level *level = levels.items; level < levels.items + levels.count; level++)
        if (fabs(sp_model_height(model, level->position) - 0.5) <= 0.5 + LIFT)
            SP_APPEND(pool, steps.items, steps.count, level->value);
    if (steps.items)
        qsort(steps.items, steps.count, sizeof *steps.items, sp_compare_numbers);
    return steps;
}

static const sp_palette *banded_palette(sp_pool *pool, const sp_model *model, const sp_body *body) {
    sp_levels levels = sp_model_levels(pool, model, body);
    double *edges = SP_NEW(pool, double, levels.count);
    size_t count = 0;
    /* A level at an end of the scale makes no band, since the bar could not show it. */
    for (const sp_level *level = levels.items; level < levels.items + levels.count; level++)
        if (fabs(sp_model_height(model, level->position) - 0.5) < 0.5 - LIFT)
            edges[count++] = sp_model_height(model, level->position + LIFT);
    qsort(edges, count, sizeof *edges, sp_compare_numbers);
    return sp_palette_stepped(pool, body->colormap, edges, count);
}

static void choose_palettes(const sp_canvas *canvas, sp_model *model) {
    const sp_palette *even = NULL;
    size_t bands =
        canvas->vector ? (size_t)(96 * sp_fineness(&canvas->page)) : SP_PALETTE_LOOKUP / 2;
    for (sp_body *body = model->bodies; body < model->bodies + model->count; body++) {
        if (!body->colormap)
            continue;
        if (!even || !sp_same(even->name, body->colormap))
            even = sp_palette_even(canvas->cx->pool, body->colormap, bands);
        body->palette = sp_is_banded(body) ? banded_palette(canvas->cx->pool, model, body) : even;
        if (!model->colors.palette && sp_is_banded(body) && !sp_has_contour_lines(body))
            model->colors.steps = steps_of(canvas->cx->pool, model, body);
        model->colors.palette = model->colors.palette ? model->colors.palette : body->palette;
    }
}

void sp_model_color(const sp_canvas *canvas, const sp_job *job, sp_model *model) {
    choose_color_scale(canvas->cx, job, model);
    choose_palettes(canvas, model);
    for (sp_body *body = model->bodies; body < model->bodies + model->count; body++) {
        if (sp_has_contour_lines(body) || sp_is_banded(body))
            tilt_plateaus(canvas->cx->pool, model, body);
        if (!canvas->vector && sp_is_banded(body) && !sp_has_contour_lines(body))
            cut_into_bands(canvas->cx->pool, model, body);
    }
}
