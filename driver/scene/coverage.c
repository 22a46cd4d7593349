#include "driver/scene/coverage.h"

#include <math.h>
#include <string.h>

/* On a raster a band stays in the cache. A vector file gets one image, since bands leave seams. */
enum {
    BAND_PIXELS = 1 << 21,
    MOST_VECTOR_PIXELS = 1 << 25,
    LONGEST_SIDE = 30000
};

static void pack_bits(sp_coverage *mask) {
    int stride = cairo_format_stride_for_width(CAIRO_FORMAT_A1, mask->width);
    for (int y = 0; y < mask->height; y++) {
        const unsigned char *row = mask->pixels + (size_t)y * (size_t)mask->stride;
        unsigned char *packed = mask->pixels + (size_t)y * (size_t)stride;
        for (int byte = 0; byte < stride; byte++) {
            unsigned bits = 0;
            for (int x = 8 * byte; x < SP_MIN(8 * byte + 8, mask->width); x++)
                bits |= (unsigned)(row[x] >> 7) << (x & 7);
            packed[byte] = (unsigned char)bits;
        }
    }
    mask->stride = stride;
}

static void paint_band(const sp_canvas *canvas, sp_coverage mask, bool bilevel) {
    if (bilevel)
        pack_bits(&mask);
    cairo_surface_t *image = cairo_image_surface_create_for_data(
        mask.pixels, bilevel ? CAIRO_FORMAT_A1 : CAIRO_FORMAT_A8, mask.width, mask.height,
        mask.stride);
    cairo_pattern_t *pattern = cairo_pattern_create_for_surface(image);
    cairo_pattern_set_filter(pattern, bilevel ? CAIRO_FILTER_NEAREST : CAIRO_FILTER_GOOD);
    cairo_matrix_t matrix;
    cairo_get_matrix(canvas->cairo, &matrix);
    cairo_save(canvas->cairo);
    cairo_identity_matrix(canvas->cairo);
    /* Cairo's SVG writer misplaces a mask whose colour was set under another matrix. */
    cairo_set_source(canvas->cairo, cairo_get_source(canvas->cairo));
    if (canvas->vector) {
        cairo_set_matrix(canvas->cairo, &matrix);
        cairo_scale(canvas->cairo, 1 / mask.density, 1 / mask.density);
    }
    cairo_translate(canvas->cairo, mask.corner.x, mask.corner.y);
    cairo_mask(canvas->cairo, pattern);
    cairo_restore(canvas->cairo);
    cairo_pattern_destroy(pattern);
    /* Has a vector surface take its own copy of the pixels. */
    cairo_surface_flush(image);
    cairo_surface_destroy(image);
}

void sp_paint_coverage(const sp_canvas *canvas, const sp_covering *covering) {
    sp_rect clip, area = sp_rect_grown(covering->bounds, canvas->page.pixel);
    cairo_clip_extents(canvas->cairo, &clip.left, &clip.top, &clip.right, &clip.bottom);
    area = (sp_rect){fmax(area.left, clip.left), fmax(area.top, clip.top),
                     fmin(area.right, clip.right), fmin(area.bottom, clip.bottom)};
    double across = sp_rect_width(area), down = sp_rect_height(area);
    if (!(across > 0 && down > 0))
        return;
    cairo_matrix_t matrix;
    cairo_get_matrix(canvas->cairo, &matrix);
    double density = !canvas->vector
                         ? matrix.xx
                         : fmin(fmin(covering->density, LONGEST_SIDE / fmax(across, down)),
                                sqrt(MOST_VECTOR_PIXELS / (across * down)));
    sp_coverage mask = {.density = density,
                        .corner = {floor(area.left * density), floor(area.top * density)}};
    mask.width = (int)fmax(1, ceil(area.right * density) - mask.corner.x);
    mask.stride = cairo_format_stride_for_width(CAIRO_FORMAT_A8, mask.width);
    int rows = (int)fmax(1, ceil(area.bottom * density) - mask.corner.y),
        band = canvas->vector ? rows : SP_MIN(rows, BAND_PIXELS / mask.stride);
    sp_pool *scratch = sp_pool_child(canvas->cx->pool);
    mask.pixels = sp_resize(scratch, NULL, (size_t)band, (size_t)mask.stride);
    for (; rows > 0; rows -= band, mask.corner.y += band) {
        mask.height = SP_MIN(band, rows);
        memset(mask.pixels, 0, (size_t)mask.height * (size_t)mask.stride);
        covering->cover(&mask, covering->data);
        paint_band(canvas, mask, covering->bilevel);
    }
    sp_pool_free(scratch);
}

/* A segment in pixels. Ink fades out from `radius` - 1 to `radius` away from it. */
typedef struct {
    sp_xy from, direction;
    double length, radius, strongest;
    bool adding;
} capsule;

static unsigned ink_at(const capsule *c, double distance) {
    double share = c->radius - distance;
    return (unsigned)(int)(255 * SP_MAX(0, SP_MIN(share, c->strongest)) + 0.5);
}

static unsigned char blend(const capsule *c, unsigned old, unsigned ink) {
    return (unsigned char)(c->adding ? SP_MIN(255, old + ink) : SP_MAX(old, ink));
}

static void cover_row(const capsule *c, unsigned char *row, int first, int end, double y) {
    double dy = y - c->from.y, dx = first + 0.5 - c->from.x;
    double along = dx * c->direction.x + dy * c->direction.y,
           across = dx * c->direction.y - dy * c->direction.x;
    for (int x = first; x < end; x++, along += c->direction.x, across += c->direction.y) {
        unsigned old = row[x];
        if (old == 255)
            continue;
        double beyond = SP_MAX(-along, along - c->length);
        unsigned ink =
            ink_at(c, beyond > 0 ? sqrt(across * across + beyond * beyond) : fabs(across));
        row[x] = blend(c, old, ink);
    }
}

/* The first pixel whose centre lies past a position, from 0 to `most`. */
static int pixel_after(double position, int most) {
    return (int)SP_MAX(0, SP_MIN(position + 0.5, most));
}

static void cover_segment(sp_coverage *mask, capsule c, sp_xy to) {
    int top = pixel_after(SP_MIN(c.from.y, to.y) - c.radius, mask->height),
        bottom = pixel_after(SP_MAX(c.from.y, to.y) + c.radius, mask->height);
    if (top == bottom)
        return;
    double dx = to.x - c.from.x, dy = to.y - c.from.y;
    double left = SP_MIN(c.from.x, to.x) - c.radius, right = SP_MAX(c.from.x, to.x) + c.radius;
    c.length = sqrt(dx * dx + dy * dy);
    c.direction = c.length > 1e-9 ? (sp_xy){dx / c.length, dy / c.length} : (sp_xy){1, 0};
    bool level = fabs(dy) < 1e-6;
    double slope = level ? 0 : dx / dy, half = level ? INFINITY : c.radius * c.length / fabs(dy);
    for (int y = top; y < bottom; y++) {
        double middle = c.from.x + (y + 0.5 - c.from.y) * slope;
        cover_row(&c, mask->pixels + (size_t)y * (size_t)mask->stride,
                  pixel_after(SP_MAX(left, middle - half), mask->width),
                  pixel_after(SP_MIN(right, middle + half), mask->width), y + 0.5);
    }
}

/* In a band, a stroke that stays within a pixel's width may as well be upright, and then all its
 * rows but those of the caps are alike. */
static void cover_upright(sp_coverage *mask, capsule c, sp_xy to) {
    double x = (c.from.x + to.x) / 2, high = SP_MIN(c.from.y, to.y), low = SP_MAX(c.from.y, to.y);
    int first = pixel_after(x - c.radius, mask->width),
        end = pixel_after(x + c.radius, mask->width), top = pixel_after(high, mask->height),
        bottom = pixel_after(low, mask->height),
        cap_top = pixel_after(high - c.radius, mask->height),
        cap_bottom = pixel_after(low + c.radius, mask->height);
    size_t stride = (size_t)mask->stride;
    c.from = (sp_xy){x, high};
    c.direction = (sp_xy){0, 1};
    c.length = low - high;
    for (int y = cap_top; y < top; y++)
        cover_row(&c, mask->pixels + (size_t)y * stride, first, end, y + 0.5);
    for (int y = bottom; y < cap_bottom; y++)
        cover_row(&c, mask->pixels + (size_t)y * stride, first, end, y + 0.5);
    for (int column = first; column < end; column++) {
        unsigned ink = ink_at(&c, fabs(column + 0.5 - x));
        for (size_t at = (size_t)top * stride + (size_t)column; at < (size_t)bottom * stride;
             at += stride)
            mask->pixels[at] = blend(&c, mask->pixels[at], ink);
    }
}

static sp_xy in_pixels(const sp_coverage *mask, sp_xy at) {
    return (sp_xy){at.x * mask->density - mask->corner.x, at.y * mask->density - mask->corner.y};
}

void sp_cover_line(sp_coverage *mask, const sp_polyline *line, double width, bool dense) {
    /* Strokes half a pixel apart close up at this width. Hairlines add up instead. */
    const double closing = 1.45;
    double pixels = width * mask->density;
    if (dense && pixels >= 1)
        pixels = fmax(pixels, closing);
    capsule c = {
        .radius = (pixels + 1) / 2, .strongest = fmin(1, pixels), .adding = dense && pixels < 1};
    for (size_t i = 1; i < line->count; i++) {
        c.from = in_pixels(mask, line->points[i - 1]);
        sp_xy to = in_pixels(mask, line->points[i]);
        bool upright =
            dense && pixels < 4 && fabs(to.x - c.from.x) < 0.6 && fabs(to.y - c.from.y) > 3;
        (upright ? cover_upright : cover_segment)(mask, c, to);
    }
}

void sp_cover_image(sp_coverage *mask, cairo_surface_t *image, int left, int top,
                    unsigned strength) {
    const unsigned char *pixels = cairo_image_surface_get_data(image);
    int stride = cairo_image_surface_get_stride(image), first = SP_MAX(0, -left),
        end = SP_MIN(cairo_image_surface_get_width(image), mask->width - left),
        bottom = SP_MIN(cairo_image_surface_get_height(image), mask->height - top);
    for (int y = SP_MAX(0, -top); y < bottom; y++) {
        const unsigned char *from = pixels + (size_t)y * (size_t)stride;
        unsigned char *row = mask->pixels + (size_t)(top + y) * (size_t)mask->stride;
        for (int x = first; x < end; x++) {
            unsigned old = row[left + x];
            row[left + x] =
                (unsigned char)(old + ((255 - old) * from[x] * strength + 32512) / 65025);
        }
    }
}
