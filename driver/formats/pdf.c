/* splineplot-driver-pdf */
#include "driver/picture/output.h"
#include "driver/picture/paper.h"
#include "driver/picture/picture.h"

#include <cairo-pdf.h>

static bool draw(sp_context *cx, sp_job *job) {
    sp_page page;
    if (!sp_page_from_options(cx, job->options, &page))
        return false;
    sp_paper sheet = sp_paper_for(cx, job->options, &page, NULL);
    cairo_surface_t *surface = cairo_pdf_surface_create_for_stream(sp_append_output, &job->output,
                                                                   sheet.width, sheet.height);
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATOR, "splineplot");
    /* No date, so that the same plot gives the same bytes. */
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATE_DATE, "");
    return sp_picture_write(cx, job, &page, surface, &sheet.matrix);
}

int main(int count, char **arguments) {
    (void)count;
    static const sp_device device = {.name = "pdf",
                                     .formats = {{"pdf", "application/pdf"}},
                                     .warm_up = sp_picture_warm_up,
                                     .draw = draw};
    return sp_device_main(&device, arguments);
}
