/* splineplot-driver-terminal: kitty and sixel graphics, and braille with or without colour. */
#include "driver/picture/picture.h"
#include "driver/runtime/png.h"
#include "driver/terminal/braille.h"
#include "driver/terminal/graphics.h"

static bool draw(sp_context *cx, sp_job *job) {
    sp_page page;
    cairo_surface_t *image;
    sp_buffer png = {.pool = cx->pool};
    if (sp_word_index("kitty|sixel", job->format) < 0)
        return sp_draw_braille(cx, job, sp_same(job->format, "ansi"));
    if (!sp_page_from_options(cx, job->options, &page) ||
        !sp_picture_rasterize(cx, job, &page, &image, NULL))
        return false;
    if (sp_same(job->format, "sixel"))
        sp_write_sixel(cx->pool, image, &job->output);
    else if (sp_write_png(cx, image, page.dpi, &png))
        sp_write_kitty(sp_buffer_bytes(&png), &job->output);
    return cx->error.code == SP_OK;
}

int main(int count, char **arguments) {
    (void)count;
    static const sp_device device = {.name = "terminal",
                                     .formats = {{"braille", "text/plain;charset=utf-8"},
                                                 {"txt", "text/plain;charset=utf-8"},
                                                 {"ansi", "text/x-ansi"},
                                                 {"sixel", "image/x-sixel"},
                                                 {"kitty", "image/x-kitty"}},
                                     .warm_up = sp_picture_warm_up,
                                     .draw = draw};
    return sp_device_main(&device, arguments);
}
