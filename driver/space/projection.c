#include "driver/space/projection.h"

#include "driver/space/bands.h"
#include "driver/space/embed.h"
#include "driver/space/raster.h"

static bool has_faces(const sp_body *body) {
    return body->mesh.triangle_count && body->look != SP_WIREFRAME &&
           body->look != SP_FLAT_CONTOURS && body->pen.color.alpha > 0;
}

static sp_paint paint_of(const sp_canvas *canvas, const sp_body *body) {
    sp_color color = body->pen.color;
    if (body->look == SP_HIDDEN_LINE)
        return (sp_paint){.color = sp_pack_color(canvas->paper), .opacity = 1};
    /* Black has no highlight, so that it stays black. */
    double shine = body->palette ? 1 : fmin(1, 4 * fmax(color.red, fmax(color.green, color.blue)));
    return (sp_paint){body->palette, sp_pack_color(color),
                      sp_pack_color((sp_color){shine, shine, shine, 1}), color.alpha};
}

static void add_corners(sp_projection *projection, const sp_body *body) {
    /* Heights far off the colour map would spoil the precision of those on it. */
    const double farthest = 1e3;
    bool map = sp_lies_flat(body->look),
         lit = !map && body->look != SP_HIDDEN_LINE && sp_option_on(body->pen.style, "lighting");
    double floor_level = -projection->model->view_box.size[2] / 2;
    sp_corner *corners = projection->facets.corners + projection->facets.corner_count;
    for (size_t i = 0; i < body->mesh.vertex_count; i++) {
        const sp_vertex *vertex = &body->mesh.vertices[i];
        /* Those that clipping has left unused may lie anywhere. */
        double point[3] = {vertex->at[0], vertex->at[1], map ? floor_level : vertex->at[2]};
        for (size_t axis = 0; axis < 3; axis++)
            point[axis] = SP_MAX(-0.6, SP_MIN(point[axis], 0.6));
        sp_seen seen = sp_project(&projection->camera, point);
        double height = sp_model_height(projection->model, vertex->at[2]);
        corners[i] = (sp_corner){(float)seen.at.x,
                                 (float)seen.at.y,
                                 (float)seen.depth,
                                 (float)SP_MAX(-farthest, SP_MIN(height, farthest)),
                                 {1, 1}};
        if (lit)
            sp_light(&projection->camera, vertex->normal, corners[i].light);
    }
    projection->facets.corner_count += body->mesh.vertex_count;
}

/* The page's y runs down, so a triangle that faces the eye turns the negative way. */
static void add_faces(sp_projection *projection, const sp_body *body) {
    sp_facets *facets = &projection->facets;
    uint32_t base = (uint32_t)facets->corner_count, paint = (uint32_t)facets->paint_count;
    facets->paints[facets->paint_count++] = paint_of(projection->canvas, body);
    add_corners(projection, body);
    for (size_t i = 0; i < body->mesh.triangle_count; i++) {
        const uint32_t *corner = body->mesh.triangles[i].corner;
        sp_facet facet = {
            {base + corner[0], base + corner[1], base + corner[2]}, paint & INT32_MAX, 1};
        double turn = sp_turn(sp_facet_point(facets, &facet, 0), sp_facet_point(facets, &facet, 1),
                              sp_facet_point(facets, &facet, 2));
        if (turn < 0)
            facet =
                (sp_facet){{base + corner[0], base + corner[2], base + corner[1]}, facet.paint, 0};
        if (turn != 0)
            facets->items[facets->count++] = facet;
    }
}

sp_projection sp_projection_new(const sp_canvas *canvas, const sp_model *model,
                                const sp_camera *camera) {
    sp_pool *pool = canvas->cx->pool;
    size_t corners = 0, faces = 0;
    for (const sp_body *body = model->bodies; body < model->bodies + model->count; body++) {
        corners += has_faces(body) ? body->mesh.vertex_count : 0;
        faces += has_faces(body) ? body->mesh.triangle_count : 0;
    }
    sp_projection projection = {
        canvas, model, *camera,
        .facets = {.corners = sp_resize(pool, NULL, corners, sizeof(sp_corner)),
                   .items = sp_resize(pool, NULL, faces, sizeof(sp_facet)),
                   .paints = SP_NEW(pool, sp_paint, model->count)}};
    for (const sp_body *body = model->bodies; body < model->bodies + model->count; body++)
        if (has_faces(body))
            add_faces(&projection, body);
    return projection;
}

void sp_projection_paint(const sp_projection *projection) {
    const sp_page *page = &projection->canvas->page;
    if (projection->facets.count == 0)
        return;
    if (projection->model->embedded)
        sp_embed_faces(projection->canvas, &projection->facets, projection->model->flat);
    else if (projection->canvas->vector)
        sp_bands_paint(projection->canvas, &projection->facets,
                       0.02 * fmax(0.4, fmin(sqrt(page->tolerance / (0.1 * page->pixel)), 3)));
    else
        sp_raster_paint(projection->canvas, &projection->facets);
}

double sp_projection_showing(sp_projection *projection, sp_seen point, double radius) {
    if (projection->facets.count == 0)
        return 1;
    if (!projection->occlusion.extents)
        projection->occlusion = sp_occlusion_new(projection->canvas->cx->pool, &projection->facets);
    return sp_occlusion_showing(&projection->occlusion, point.at, point.depth, radius);
}
