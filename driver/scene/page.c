#include "driver/scene/page.h"

#include "protocol/options/quality.h"
#include "protocol/options/size.h"

#include <math.h>

static const double BASE_DPI = 100, BASE_PIXELS = 800 * 600, BASE_AREA = 576 * 432;
/* Smaller pages keep type of about 8 points, the least that journals take. */
static const double LEAST_LOOK = 2.0 / 3;
/* PDF's largest page is 200 inches. */
static const double LONGEST_SIDE = 14400;
enum {
    LONGEST_RASTER_SIDE = 32767,
    MOST_MEGAPIXELS = 256
};

static double in_points(sp_page_length length, const sp_page *page) {
    return length.physical ? length.value : length.value * page->pixel;
}

static int whole_pixels(double pixels) {
    return (int)fmax(1, fmin(round(pixels), 1e9));
}

bool sp_page_from_options(sp_context *cx, sp_options options, sp_page *page) {
    sp_page_length width = {0}, height = {0}, margin;
    sp_parse_size(sp_option_text(options, "size"), &width, &height);
    *page = (sp_page){.in_pixels = !width.physical,
                      .dpi = sp_option_number(options, "dpi"),
                      .samples = sp_option_count(options, "samples")};
    if (isnan(page->dpi)) {
        page->dpi = BASE_DPI *
                    (width.physical ? 1 : fmax(1, sqrt(width.value * height.value / BASE_PIXELS)));
    } else if (!sp_option_given(options, "size")) {
        /* --dpi alone asks for the usual picture with more or fewer pixels. */
        width.value *= page->dpi / BASE_DPI;
        height.value *= page->dpi / BASE_DPI;
    }
    page->pixel = 72 / page->dpi;
    page->width = in_points(width, page);
    page->height = in_points(height, page);
    if (!(fmax(page->width, page->height) <= LONGEST_SIDE) ||
        !(fmin(page->width, page->height) >= 1))
        return sp_fail(cx, SP_LIMIT,
                       "a page of %.4g by %.4g inches is out of range; each side may be from 1 "
                       "point to 200 inches",
                       page->width / 72, page->height / 72);
    page->columns = whole_pixels(page->width / page->pixel);
    page->rows = whole_pixels(page->height / page->pixel);
    page->look = fmax(LEAST_LOOK, sqrt(page->width * page->height / BASE_AREA));
    page->tolerance = sp_quality_in_pixels(options) * page->pixel;
    page->margin = fmin(9 * page->look, fmin(page->width, page->height) / 16);
    if (sp_option_given(options, "margin") &&
        sp_parse_length(sp_option_text(options, "margin"), &margin))
        page->margin = in_points(margin, page);
    return 2 * page->margin < fmin(page->width, page->height) ||
           !sp_option_given(options, "margin") ||
           sp_fail(cx, SP_USAGE, "the margin leaves no room for the plot; make it smaller");
}

bool sp_check_raster_size(sp_context *cx, const sp_page *page) {
    return (SP_MAX(page->columns, page->rows) <= LONGEST_RASTER_SIDE &&
            (double)page->columns * page->rows <= MOST_MEGAPIXELS * 1e6) ||
           sp_fail(cx, SP_LIMIT,
                   "%dx%d pixels is too large; a raster may have %d a side and %d million in all, "
                   "so lower --size or --dpi",
                   page->columns, page->rows, LONGEST_RASTER_SIDE, MOST_MEGAPIXELS);
}
