#include "driver/picture/picture.h"

#include "driver/picture/figure.h"
#include "driver/scene/plane.h"
#include "driver/space/space.h"

#include <malloc.h>
#include <pango/pangocairo.h>
#include <stdlib.h>

static void paint_paper(const sp_canvas *canvas) {
    cairo_t *cairo = canvas->cairo;
    cairo_save(cairo);
    /* A window has no transparency, and would turn black behind dark ink. */
    bool opaque = !canvas->vector &&
                  cairo_surface_get_content(cairo_get_target(cairo)) == CAIRO_CONTENT_COLOR;
    sp_color ground = canvas->dark ? (sp_color){0, 0, 0, 1} : (sp_color){1, 1, 1, 1};
    sp_canvas_color(canvas, opaque ? sp_color_over(canvas->paper, ground) : canvas->paper);
    if (!canvas->vector) {
        cairo_set_operator(cairo, CAIRO_OPERATOR_SOURCE);
        cairo_paint(cairo);
    } else if (canvas->paper.alpha > 0) {
        /* A little over, so that no rounding of the page's size leaves a bare edge. */
        sp_canvas_rectangle(
            canvas, sp_rect_grown((sp_rect){0, 0, canvas->page.width, canvas->page.height}, 1));
        cairo_fill(cairo);
    }
    cairo_restore(cairo);
}

static bool draw(sp_context *cx, const sp_job *job, const sp_page *page, cairo_surface_t *surface,
                 const cairo_matrix_t *matrix, sp_drawn *drawn) {
    sp_pool *outer = sp_scratch_begin(cx);
    sp_canvas canvas = sp_canvas_open(cx, surface, matrix, page, job->options);
    paint_paper(&canvas);
    sp_tiles tiles = sp_needs_figure(job) ? sp_figure_draw(&canvas, job) : (sp_tiles){0};
    sp_viewport viewport = tiles.count                 ? tiles.items[0].viewport
                           : job->plot->dimension == 3 ? sp_space_draw(&canvas, job)
                                                       : sp_plane_draw(&canvas, job, NULL).viewport;
    if (drawn)
        *drawn = (sp_drawn){sp_rect_width(viewport.rect) > 0, viewport, canvas.record->legend,
                            .panel_count = job->plot->panel_count};
    for (size_t i = 0; drawn && i < tiles.count; i++)
        drawn->panels[i] = tiles.items[i].viewport;
    bool done = sp_canvas_check(&canvas);
    sp_scratch_end(cx, outer);
    return done;
}

bool sp_picture_draw(sp_context *cx, const sp_job *job, const sp_page *page, cairo_surface_t *image,
                     sp_drawn *drawn) {
    double units = 1 / page->pixel;
    return draw(cx, job, page, image, &(cairo_matrix_t){.xx = units, .yy = units}, drawn);
}

static void destroy_surface(void *surface) {
    cairo_surface_destroy(surface);
}

bool sp_picture_rasterize(sp_context *cx, const sp_job *job, const sp_page *page,
                          cairo_surface_t **image, sp_drawn *drawn) {
    if (!sp_check_raster_size(cx, page))
        return false;
    sp_color paper = {0};
    sp_parse_color(sp_option_text(job->options, "background"), &paper);
    /* Not zeroed, since the paper covers it. */
    unsigned char *pixels =
        sp_resize(cx->pool, NULL, (size_t)page->rows, 4 * (size_t)page->columns);
    *image = cairo_image_surface_create_for_data(
        pixels, paper.alpha < 1 ? CAIRO_FORMAT_ARGB32 : CAIRO_FORMAT_RGB24, page->columns,
        page->rows, 4 * page->columns);
    sp_pool_defer(cx->pool, destroy_surface, *image);
    return sp_picture_draw(cx, job, page, *image, drawn);
}

bool sp_picture_write(sp_context *cx, const sp_job *job, const sp_page *page,
                      cairo_surface_t *surface, const cairo_matrix_t *matrix) {
    bool drawn = draw(cx, job, page, surface, matrix, NULL);
    cairo_surface_finish(surface);
    cairo_status_t status = cairo_surface_status(surface);
    cairo_surface_destroy(surface);
    return drawn &&
           (status == CAIRO_STATUS_SUCCESS ||
            sp_fail(cx, SP_DRIVER_FAILED, "writing failed: %s", cairo_status_to_string(status)));
}

/* Touching fresh pages for each picture would take longer than drawing it. */
static void keep_memory_warm(void) {
#ifdef M_MMAP_THRESHOLD
    const size_t usual_need = 3 << 20, page = 4096;
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 64 << 20);
    volatile char *block = malloc(usual_need);
    for (size_t at = 0; block && at < usual_need; at += page)
        block[at] = 0;
    free((void *)block);
#endif
}

void sp_picture_warm_up(void) {
    /* Pango reads the list of fonts on a thread of its own meanwhile. */
    pango_cairo_font_map_get_default();
    keep_memory_warm();
    sp_text_warm_up();
}
