/* A pen's markers. */
#include "driver/scene/coverage.h"
#include "driver/scene/palette.h"
#include "driver/scene/pen.h"

#include <math.h>

enum {
    /* From this many on, markers are stamped on a raster, and discs are written as dots. */
    MANY = 64,
    /* What a vector file may spend on one object's markers: about 700 KB of PostScript. */
    MOST_VERTICES = 40000,
    PHASES = 4,
    /* Stamps of varied markers come in this many sizes. */
    SIZES = 128
};
static const double LEAST_IMAGE_DPI = 300, LARGEST_STAMP = 1000;

typedef enum {
    SOLID,
    OPEN,
    SPOKES
} build;

/* A regular figure: a circle if it has no corners. Radii are set so that all look equally large. */
typedef struct {
    build build;
    int corners;
    double radius, turn; /* the first corner is `turn` degrees from straight up */
    double waist;        /* every other corner is this much nearer, if not 0 */
} symbol;

/* In the order of the option's choices. */
static const symbol symbols[] = {
    {SOLID, 0, 1, 0, 0},       {SOLID, 4, 1.28, 45, 0},  {SOLID, 4, 1.28, 0, 0},
    {SOLID, 3, 1.38, 0, 0},    {SPOKES, 4, 1.25, 45, 0}, {SPOKES, 4, 1.2, 0, 0},
    {SOLID, 10, 1.5, 0, 0.42}, {SOLID, 0, 0.36, 0, 0},   {OPEN, 0, 1, 0, 0},
    {OPEN, 4, 1.28, 45, 0},    {OPEN, 4, 1.28, 0, 0},    {OPEN, 3, 1.38, 0, 0}};

typedef struct {
    const symbol *shape;
    double radius, line; /* in points */
    const sp_xy *points;
    size_t count;
    double alpha;
} markers;

static sp_xy corner(const symbol *shape, double radius, int index) {
    double angle = (shape->turn + 360.0 * index / shape->corners) * M_PI / 180;
    radius *= shape->waist > 0 && index % 2 ? shape->waist : 1;
    return (sp_xy){radius * sin(angle), -radius * cos(angle)};
}

static void draw_one(cairo_t *cairo, const markers *m, sp_xy at) {
    const symbol *shape = m->shape;
    if (shape->corners == 0)
        cairo_arc(cairo, at.x, at.y, m->radius, 0, 2 * M_PI);
    for (int i = 0; i < (shape->build == SPOKES ? shape->corners / 2 : shape->corners); i++) {
        sp_xy out = corner(shape, m->radius, i);
        if (shape->build == SPOKES)
            cairo_move_to(cairo, at.x - out.x, at.y - out.y);
        cairo_line_to(cairo, at.x + out.x, at.y + out.y);
    }
    if (shape->build == OPEN)
        cairo_close_path(cairo);
    (shape->build == SOLID ? cairo_fill : cairo_stroke)(cairo);
}

static void prepare(cairo_t *cairo, const markers *m) {
    cairo_new_path(cairo);
    cairo_set_line_width(cairo, m->line);
    cairo_set_line_cap(cairo, CAIRO_LINE_CAP_BUTT);
    cairo_set_line_join(cairo, CAIRO_LINE_JOIN_MITER);
}

/* A line of no length with round ends is a disc, in a sixth of the bytes. */
static void draw_dots(cairo_t *cairo, const markers *m) {
    cairo_set_line_width(cairo, 2 * m->radius);
    cairo_set_line_cap(cairo, CAIRO_LINE_CAP_ROUND);
    for (size_t i = 0; i < m->count; i++) {
        cairo_move_to(cairo, m->points[i].x, m->points[i].y);
        cairo_line_to(cairo, m->points[i].x, m->points[i].y);
        if (m->alpha < 1 || i % MANY == 0)
            cairo_stroke(cairo);
    }
    cairo_stroke(cairo);
}

static cairo_surface_t *new_stamp(const markers *m, double density, int half, int phase) {
    cairo_surface_t *stamp =
        cairo_image_surface_create(CAIRO_FORMAT_A8, 2 * half + 1, 2 * half + 1);
    cairo_t *cairo = cairo_create(stamp);
    int across = phase % PHASES, down = phase / PHASES;
    cairo_translate(cairo, half + (across + 0.5) / PHASES, half + (down + 0.5) / PHASES);
    cairo_scale(cairo, density, density);
    cairo_set_tolerance(cairo, 0.02);
    prepare(cairo, m);
    draw_one(cairo, m, (sp_xy){0, 0});
    cairo_destroy(cairo);
    cairo_surface_flush(stamp);
    return stamp;
}

/* Each marker is one of a few images, drawn for different positions within a pixel. */
static void cover_markers(sp_coverage *mask, const void *data) {
    const markers *m = data;
    cairo_surface_t *stamps[PHASES * PHASES] = {0};
    int half = (int)ceil((m->radius + (m->shape->build == SOLID ? 0 : m->line)) * mask->density);
    unsigned strength = (unsigned)fmax(1, round(255 * m->alpha));
    for (size_t i = 0; i < m->count; i++) {
        /* Shifted by the stamp's reach, so that all that shows is positive. */
        double x = m->points[i].x * mask->density - mask->corner.x + half + 1,
               y = m->points[i].y * mask->density - mask->corner.y + half + 1;
        if (!(x >= 0 && y >= 0 && x < mask->width + 2 * half + 2 &&
              y < mask->height + 2 * half + 2))
            continue;
        int column = (int)(x * PHASES), row = (int)(y * PHASES),
            phase = row % PHASES * PHASES + column % PHASES;
        if (!stamps[phase])
            stamps[phase] = new_stamp(m, mask->density, half, phase);
        sp_cover_image(mask, stamps[phase], column / PHASES - 2 * half - 1,
                       row / PHASES - 2 * half - 1, strength);
    }
    for (size_t i = 0; i < SP_COUNT(stamps); i++)
        cairo_surface_destroy(stamps[i]);
}

static bool needs_image(const sp_canvas *canvas, const markers *m) {
    int vertices = m->shape->corners ? m->shape->corners + 1 : m->shape->build == SOLID ? 2 : 13;
    if (!canvas->vector)
        return m->count >= MANY;
    if (m->count * (size_t)vertices <= MOST_VERTICES ||
        sp_option_is(canvas->options, "quality", "fine"))
        return false;
    sp_warn(canvas->cx,
            "%zu markers are embedded as an image, which keeps the file small; --dpi sharpens it, "
            "and --quality fine keeps them as shapes",
            m->count);
    return true;
}

void sp_pen_mark(const sp_canvas *canvas, const sp_pen *pen, const sp_xy *points, size_t count) {
    markers m = {.shape = &symbols[pen->symbol],
                 .points = points,
                 .count = count,
                 .alpha = pen->color.alpha};
    m.radius = m.shape->radius * pen->marker_size / 2;
    m.line = pen->marker_size / 5;
    if (count == 0 || m.radius == 0 || m.alpha == 0)
        return;
    m.radius = fmax(m.radius, 0.6 * canvas->page.pixel);
    bool stamped = needs_image(canvas, &m);
    double density = fmax(canvas->page.dpi, canvas->vector ? LEAST_IMAGE_DPI : 0) / 72,
           side = 2 * (m.radius + m.line) * density;
    if (!sp_may_ink(canvas, stamped || !canvas->vector ? (double)count * side * side : 0))
        return;
    if (stamped && side < LARGEST_STAMP) {
        sp_rect bounds = sp_path_bounds(&(sp_path){&(sp_polyline){(sp_xy *)points, count}, 1});
        sp_canvas_color(canvas, (sp_color){pen->color.red, pen->color.green, pen->color.blue, 1});
        sp_paint_coverage(canvas,
                          &(sp_covering){sp_rect_grown(bounds, m.radius + m.line), density,
                                         canvas->vector && m.alpha == 1, cover_markers, &m});
        return;
    }
    sp_canvas_color(canvas, pen->color);
    prepare(canvas->cairo, &m);
    if (canvas->vector && count >= MANY && m.shape->corners == 0 && m.shape->build == SOLID)
        draw_dots(canvas->cairo, &m);
    else
        for (size_t i = 0; i < count; i++)
            draw_one(canvas->cairo, &m, points[i]);
}

typedef struct {
    markers largest;
    const uint32_t *colors;
    const float *shares;
    uint32_t color;      /* of all, without `colors` */
    double least_radius; /* so that none vanishes */
} varied_markers;

static markers scaled(const varied_markers *v, double share) {
    markers m = v->largest;
    share = fmax(share, v->least_radius / m.radius);
    m.radius *= share;
    m.line *= share;
    return m;
}

/* Premultiplied ARGB pixels. The first has its corner at `corner` of the page times `density`. */
typedef struct {
    uint32_t *pixels;
    int width, height;
    sp_xy corner;
    double density;
} layer;

typedef struct {
    const unsigned char *pixels;
    int half, stride;
} stencil;

static void destroy_surface(void *surface) {
    cairo_surface_destroy(surface);
}

static stencil new_stencil(sp_pool *pool, markers m, double density, int phase) {
    int half = (int)ceil((m.radius + (m.shape->build == SOLID ? 0 : m.line)) * density);
    cairo_surface_t *stamp = new_stamp(&m, density, half, phase);
    sp_pool_defer(pool, destroy_surface, stamp);
    return (stencil){cairo_image_surface_get_data(stamp), half,
                     cairo_image_surface_get_stride(stamp)};
}

/* Paints under what is there, and returns whether any of its square was not yet opaque. */
static bool stamp_under(const layer *l, const stencil *s, int x, int y, uint32_t rgb,
                        uint32_t strength) {
    int left = SP_MAX(x - s->half, 0), right = SP_MIN(x + s->half + 1, l->width),
        bottom = SP_MIN(y + s->half + 1, l->height);
    bool open = false;
    for (int row = SP_MAX(y - s->half, 0); row < bottom; row++) {
        uint32_t *line = l->pixels + (ptrdiff_t)row * l->width;
        const unsigned char *cover = s->pixels + (ptrdiff_t)(row - y + s->half) * s->stride;
        for (int column = left; column < right; column++) {
            uint32_t clear = 255 - (line[column] >> 24);
            if (clear == 0)
                continue;
            open = true;
            uint32_t alpha = (cover[column - x + s->half] * strength * clear + 32512) / 65025;
            line[column] += alpha << 24 | ((rgb >> 16 & 255) * alpha + 127) / 255 << 16 |
                            ((rgb >> 8 & 255) * alpha + 127) / 255 << 8 |
                            ((rgb & 255) * alpha + 127) / 255;
        }
    }
    return open;
}

/* Goes from the last marker to the first, so that in a crowd most are known to be hidden. */
static void stamp_varied(const sp_canvas *canvas, const varied_markers *v, layer l) {
    sp_pool *pool = canvas->cx->pool;
    const markers *m = &v->largest;
    stencil *stencils = SP_NEW(pool, stencil, (size_t)(SIZES + 1) * PHASES * PHASES);
    uint32_t strength = (uint32_t)fmax(1, round(255 * m->alpha));
    l.pixels = SP_NEW(pool, uint32_t, (size_t)l.width * (size_t)l.height);
    /* For each pixel, the reach of a stamp that is hidden there. */
    unsigned char *hidden = SP_NEW(pool, unsigned char, (size_t)l.width *(size_t)l.height);
    for (size_t i = m->count; i-- > 0;) {
        int x = (int)((m->points[i].x * l.density - l.corner.x) * PHASES),
            y = (int)((m->points[i].y * l.density - l.corner.y) * PHASES),
            phase = y % PHASES * PHASES + x % PHASES,
            size = v->shares ? (int)lrintf(v->shares[i] * SIZES) : SIZES;
        stencil *s = &stencils[size * PHASES * PHASES + phase];
        if (!s->pixels)
            *s = new_stencil(pool, scaled(v, (double)size / SIZES), l.density, phase);
        unsigned char *reach = hidden + (ptrdiff_t)(y / PHASES) * l.width + x / PHASES;
        if (s->pixels && *reach < s->half &&
            !stamp_under(&l, s, x / PHASES, y / PHASES, v->colors ? v->colors[i] : v->color,
                         strength))
            *reach = (unsigned char)s->half;
    }
    cairo_surface_t *image = cairo_image_surface_create_for_data(
        (unsigned char *)l.pixels, CAIRO_FORMAT_ARGB32, l.width, l.height, 4 * l.width);
    cairo_save(canvas->cairo);
    cairo_scale(canvas->cairo, 1 / l.density, 1 / l.density);
    cairo_set_source_surface(canvas->cairo, image, l.corner.x, l.corner.y);
    cairo_paint(canvas->cairo);
    cairo_restore(canvas->cairo);
    cairo_surface_finish(image);
    cairo_surface_destroy(image);
}

void sp_pen_mark_each(const sp_canvas *canvas, const sp_pen *pen, sp_polyline points,
                      const uint32_t *colors, const float *shares) {
    const double most_pixels = 3e7, longest_side = 3e4, largest_stamp = 200;
    markers m = {&symbols[pen->symbol], symbols[pen->symbol].radius * pen->marker_size / 2,
                 pen->marker_size / 5,  points.points,
                 points.count,          pen->color.alpha};
    if (m.count == 0 || m.radius == 0 || m.alpha == 0)
        return;
    varied_markers v = {m, colors, shares, sp_pack_color(pen->color), 0.6 * canvas->page.pixel};
    double density = fmax(canvas->page.dpi, canvas->vector ? LEAST_IMAGE_DPI : 0) / 72,
           side = 2 * (m.radius + m.line) * density;
    sp_rect bounds =
        sp_rect_grown(sp_path_bounds(&(sp_path){&points, 1}), m.radius + m.line + v.least_radius);
    sp_xy corner = {floor(bounds.left * density), floor(bounds.top * density)},
          size = {ceil(bounds.right * density) - corner.x,
                  ceil(bounds.bottom * density) - corner.y};
    bool stamped = side < largest_stamp && size.x * size.y < most_pixels &&
                   fmax(size.x, size.y) < longest_side && needs_image(canvas, &m);
    if (!sp_may_ink(canvas, stamped || !canvas->vector ? (double)m.count * side * side : 0))
        return;
    if (stamped) {
        stamp_varied(canvas, &v, (layer){NULL, (int)size.x, (int)size.y, corner, density});
        return;
    }
    for (size_t i = 0; i < m.count; i++) {
        markers one = scaled(&v, shares ? shares[i] : 1);
        sp_canvas_color(canvas, sp_unpack_color(colors ? colors[i] : v.color, m.alpha));
        prepare(canvas->cairo, &one);
        draw_one(canvas->cairo, &one, m.points[i]);
    }
}
