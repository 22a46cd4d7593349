/* splineplot-driver-png */
#include "driver/runtime/png.h"
#include "driver/picture/picture.h"

static bool draw(sp_context *cx, sp_job *job) {
    sp_page page;
    cairo_surface_t *image;
    return sp_page_from_options(cx, job->options, &page) &&
           sp_picture_rasterize(cx, job, &page, &image, NULL) &&
           sp_write_png(cx, image, page.dpi, &job->output);
}

int main(int count, char **arguments) {
    (void)count;
    static const sp_device device = {.name = "png",
                                     .formats = {{"png", "image/png"}},
                                     .warm_up = sp_picture_warm_up,
                                     .draw = draw};
    return sp_device_main(&device, arguments);
}
