/* splineplot-driver-ps: PostScript and EPS */
#include "driver/picture/output.h"
#include "driver/picture/paper.h"
#include "driver/picture/picture.h"

#include <cairo-ps.h>
#include <math.h>

/* Where translucent ink must become an image. */
static const double LEAST_IMAGE_DPI = 300, MOST_IMAGE_PIXELS = 3e7;

/* A landscape page is an upright sheet with the picture turned, which is what printers expect. */
static void turn_upright(sp_paper *sheet) {
    cairo_matrix_multiply(&sheet->matrix, &sheet->matrix,
                          &(cairo_matrix_t){.yx = -1, .xy = 1, .y0 = sheet->width});
    *sheet = (sp_paper){sheet->height, sheet->width, sheet->matrix, true};
}

static cairo_surface_t *new_surface(sp_job *job, const sp_page *page, const sp_paper *sheet,
                                    bool eps) {
    cairo_surface_t *surface = cairo_ps_surface_create_for_stream(sp_append_output, &job->output,
                                                                  sheet->width, sheet->height);
    double dpi = fmin(fmax(page->dpi, LEAST_IMAGE_DPI),
                      72 * sqrt(MOST_IMAGE_PIXELS / (page->width * page->height)));
    cairo_surface_set_fallback_resolution(surface, dpi, dpi);
    cairo_ps_surface_set_eps(surface, eps);
    if (!eps) {
        cairo_ps_surface_dsc_comment(surface, sheet->landscape ? "%%Orientation: Landscape"
                                                               : "%%Orientation: Portrait");
        cairo_ps_surface_dsc_begin_page_setup(surface);
        cairo_ps_surface_dsc_comment(surface, sheet->landscape ? "%%PageOrientation: Landscape"
                                                               : "%%PageOrientation: Portrait");
    }
    return surface;
}

static bool draw(sp_context *cx, sp_job *job) {
    sp_page page;
    if (!sp_page_from_options(cx, job->options, &page))
        return false;
    bool eps = sp_same(job->format, "eps");
    if (eps) {
        /* A bounding box is in whole points. */
        page.width = fmax(1, floor(page.width + 1e-6));
        page.height = fmax(1, floor(page.height + 1e-6));
    }
    sp_paper sheet = sp_paper_for(cx, eps ? (sp_options){0} : job->options, &page,
                                  eps || sp_option_given(job->options, "size") ? NULL : "a4");
    if (sheet.landscape)
        turn_upright(&sheet);
    if (!sp_picture_write(cx, job, &page, new_surface(job, &page, &sheet, eps), &sheet.matrix))
        return false;
    /* No date, so that the same plot gives the same bytes. */
    sp_replace_output(&job->output, "\n%%CreationDate:", "\n", "");
    if (eps) {
        /* Cairo's is that of the ink, so it would lose the margins where there is no background. */
        const char *box =
            sp_format(cx->pool, "BoundingBox: 0 0 %.0f %.0f", page.width, page.height);
        sp_replace_output(&job->output, "\n%%BoundingBox:", "\n",
                          sp_format(cx->pool, "\n%%%%%s", box));
        sp_replace_output(&job->output, "\n%%PageBoundingBox:", "\n",
                          sp_format(cx->pool, "\n%%%%Page%s", box));
    }
    return true;
}

int main(int count, char **arguments) {
    (void)count;
    static const sp_device device = {
        .name = "ps",
        .formats = {{"ps", "application/postscript"}, {"eps", "application/postscript"}},
        .warm_up = sp_picture_warm_up,
        .draw = draw};
    return sp_device_main(&device, arguments);
}
