#include "driver/space/embed.h"

#include "driver/space/model_build.h"
#include "driver/space/raster.h"
#include "protocol/mesh/vector.h"

static const double LEAST_DPI = 150, MOST_PIXELS = 1 << 24, LONGEST_SIDE = 16000;
/* Each costs a file from 5 bytes in PDF to 30 in SVG. */
static const double MOST_CROSSINGS = 200000;
/* In floors of the view box: with this much area, facets overlap too often to be sorted quickly. */
static const double THICKET_AREA = 16;
enum {
    THICKET_TRIANGLES = 30000
};

/* How often the edges between colours cross a triangle. */
static double crossings_of(const sp_model *model, const sp_body *body) {
    const sp_mesh *mesh = &body->mesh;
    const double edges_of_half_a_cell = 8;
    if (body->in_cells)
        return edges_of_half_a_cell * (double)mesh->triangle_count;
    double sum = 0;
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        sp_range heights = {INFINITY, -INFINITY};
        for (size_t k = 0; k < 3; k++)
            sp_range_include(
                &heights,
                sp_model_height(model, mesh->vertices[mesh->triangles[i].corner[k]].at[2]));
        sum += fmax(0, fmin(heights.high, 1) - fmax(heights.low, 0));
    }
    return sum * (double)body->palette->count;
}

static bool is_rough_map(const sp_model *model) {
    double crossings = 0;
    for (const sp_body *body = model->bodies; body < model->bodies + model->count; body++)
        if (body->look == SP_HEAT_MAP && body->palette && !sp_has_contour_lines(body))
            crossings +=
                body->too_few && !sp_is_banded(body) ? INFINITY : crossings_of(model, body);
    return crossings > MOST_CROSSINGS;
}

/* Judged on the view box, so that a picture does not change its kind as it is turned. */
static bool is_thicket(const sp_model *model) {
    double area = 0;
    size_t triangles = 0;
    for (const sp_body *body = model->bodies; body < model->bodies + model->count; body++)
        for (size_t i = 0; body->look != SP_WIREFRAME && !sp_lies_flat(body->look) &&
                           i < body->mesh.triangle_count;
             i++) {
            const uint32_t *corner = body->mesh.triangles[i].corner;
            const sp_vertex *at = body->mesh.vertices;
            sp_vector normal = sp_cross(sp_vector_between(at[corner[0]].at, at[corner[1]].at),
                                        sp_vector_between(at[corner[0]].at, at[corner[2]].at));
            area += sqrt(sp_dot(normal, normal)) / 2;
            triangles++;
        }
    return area > THICKET_AREA && triangles > THICKET_TRIANGLES;
}

static bool should_embed(const sp_canvas *canvas, const sp_model *model) {
    return canvas->vector && !sp_option_is(canvas->options, "quality", "fine") &&
           (model->flat ? is_rough_map(model) : is_thicket(model));
}

/* The canvas as a raster of the image's density, as yet with nothing to draw on. */
static sp_canvas as_raster(const sp_canvas *canvas) {
    sp_canvas raster = *canvas;
    sp_page *page = &raster.page;
    page->pixel = fmax(fmin(page->pixel, 72 / LEAST_DPI),
                       fmax(sqrt(page->width * page->height / MOST_PIXELS),
                            fmax(page->width, page->height) / LONGEST_SIDE));
    page->dpi = 72 / page->pixel;
    page->tolerance *= page->pixel / canvas->page.pixel;
    raster.vector = false;
    raster.cairo = NULL;
    return raster;
}

static void warn_of_lost_detail(const sp_canvas *canvas, const sp_model *model) {
    for (const sp_body *body = model->bodies; body < model->bodies + model->count; body++)
        if (body->too_few)
            sp_warn(canvas->cx,
                    "a surface has more detail than its %zu lines each way in this vector file can "
                    "show; use %sPNG",
                    body->too_few,
                    sp_option_is(canvas->options, "quality", "fine") ? "" : "--quality fine, or ");
}

bool sp_model_build_or_embed(const sp_canvas *canvas, const sp_job *job,
                             const sp_view_box *view_box, double scale, bool flat,
                             sp_model *model) {
    if (!sp_model_build(canvas, job, view_box, scale, flat, model))
        return false;
    if (!should_embed(canvas, model)) {
        warn_of_lost_detail(canvas, model);
        return true;
    }
    sp_warn(canvas->cx,
            "a rough surface is embedded as an image, which keeps the file small; --dpi "
            "sharpens it, and --quality fine keeps it as shapes");
    sp_canvas raster = as_raster(canvas);
    bool built = sp_model_build(&raster, job, view_box, scale, flat, model);
    model->embedded = true;
    return built;
}

void sp_embed_faces(const sp_canvas *canvas, const sp_facets *facets, bool on_paper) {
    sp_rect rect;
    cairo_clip_extents(canvas->cairo, &rect.left, &rect.top, &rect.right, &rect.bottom);
    rect = (sp_rect){fmax(canvas->area.left, rect.left), fmax(canvas->area.top, rect.top),
                     fmin(canvas->area.right, rect.right), fmin(canvas->area.bottom, rect.bottom)};
    bool opaque = on_paper && canvas->paper.alpha == 1;
    sp_canvas raster = as_raster(canvas);
    double pixel = raster.page.pixel, left = floor(rect.left / pixel),
           top = floor(rect.top / pixel);
    /* PostScript takes only an opaque image as it is. */
    cairo_surface_t *image = cairo_image_surface_create(
        opaque ? CAIRO_FORMAT_RGB24 : CAIRO_FORMAT_ARGB32, (int)(ceil(rect.right / pixel) - left),
        (int)(ceil(rect.bottom / pixel) - top));
    raster.cairo = cairo_create(image);
    if (opaque) {
        sp_canvas_color(&raster, canvas->paper);
        cairo_paint(raster.cairo);
    }
    cairo_set_matrix(raster.cairo,
                     &(cairo_matrix_t){.xx = 1 / pixel, .yy = 1 / pixel, .x0 = -left, .y0 = -top});
    sp_raster_paint(&raster, facets);
    cairo_destroy(raster.cairo);
    cairo_save(canvas->cairo);
    cairo_scale(canvas->cairo, pixel, pixel);
    cairo_set_source_surface(canvas->cairo, image, left, top);
    cairo_paint(canvas->cairo);
    cairo_restore(canvas->cairo);
    cairo_surface_destroy(image);
}
