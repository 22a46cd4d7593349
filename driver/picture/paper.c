#include "driver/picture/paper.h"

#include <math.h>

/* Printers cannot reach the last few millimetres. */
static const double BORDER = 9;

sp_paper sp_paper_for(sp_context *cx, sp_options options, const sp_page *page, const char *usual) {
    static const double sizes[][2] = {{595, 842}, {842, 1191}, {420, 595}, {612, 792}, {612, 1008}};
    bool landscape = sp_option_on(options, "landscape");
    const char *name = sp_option_given(options, "paper") ? sp_option_text(options, "paper")
                       : landscape                       ? "a4"
                                                         : usual;
    if (!name)
        return (sp_paper){page->width, page->height, {.xx = 1, .yy = 1}, false};
    const double *size = sizes[sp_word_index("a4|a3|a5|letter|legal", name)];
    sp_paper sheet = {.width = size[landscape], .height = size[!landscape], .landscape = landscape};
    double scale = fmin(1, fmin((sheet.width - 2 * BORDER) / page->width,
                                (sheet.height - 2 * BORDER) / page->height));
    if (scale < 1 && !page->in_pixels)
        sp_warn(
            cx,
            "the picture is drawn at %.0f%% of its size to fit on %s; choose a larger --paper%s",
            100 * scale, name, landscape ? "" : " or --landscape");
    cairo_matrix_init(&sheet.matrix, scale, 0, 0, scale, (sheet.width - scale * page->width) / 2,
                      (sheet.height - scale * page->height) / 2);
    return sheet;
}
