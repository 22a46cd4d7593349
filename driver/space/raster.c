/*
 * The picture is made a tile at a time, so that the samples stay in the cache and their memory is
 * the same for any size. Coverage and depth are found for each sample, colour once for a pixel.
 * Translucent facets are peeled: each pass over a tile finds the next layer from the front.
 */
#include "driver/space/raster.h"

#include "driver/space/bins.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum {
    TILE = 48,
    SUBPIXELS = 16, /* corners are rounded to these, which makes coverage exact */
    HALVES = 2,     /* a pixel's samples, in vectors of four */
    MOST_LAYERS = 24
};

typedef int32_t ints __attribute__((vector_size(16)));
typedef uint32_t words __attribute__((vector_size(16)));
typedef float floats __attribute__((vector_size(16)));

/* No two samples share a row or a column. */
static const ints SAMPLE_X[HALVES] = {{9, 7, 13, 5}, {3, 1, 11, 15}};
static const ints SAMPLE_Y[HALVES] = {{5, 11, 9, 3}, {13, 7, 15, 1}};

typedef struct {
    floats depth[HALVES];
    ints color[HALVES]; /* as Cairo's ARGB */
} pixel;

typedef struct {
    const sp_facets *facets;
    int32_t (*places)[2]; /* of the corners, in subpixels */
    int left, top;        /* of the tile, in pixels */
    pixel *layer;
    pixel *peeled; /* the layers so far, and the last one's depth; NULL if all is opaque */
} tile;

/* Not negative inside the facet. */
typedef struct {
    int32_t start, per_column, per_row; /* at the first pixel's top left corner, and its steps */
    int32_t radius;                     /* the most that a sample adds to that */
    ints samples[HALVES];
} edge;

/* A value over a facet, by pixels from the first one's top left corner. */
typedef struct {
    float start, per_column, per_row, least, most;
} ramp;

typedef struct {
    int left, top, columns, rows; /* its pixels in the tile */
    edge edges[3];
    ramp depth, height, light;
} outline;

static inline edge edge_of(const int32_t *from, const int32_t *to, int x, int y) {
    /* A tile changes the value by less than this, so cutting it off here keeps its sign. */
    const int64_t far = 1 << 30;
    int32_t per_x = from[1] - to[1], per_y = to[0] - from[0];
    bool owns_ties = per_x > 0 || (per_x == 0 && per_y > 0);
    int64_t start = (int64_t)per_x * (x - from[0]) + (int64_t)per_y * (y - from[1]) - !owns_ties;
    edge result = {(int32_t)SP_MAX(-far, SP_MIN(start, far)), per_x * SUBPIXELS, per_y * SUBPIXELS,
                   .radius = per_x * (per_x > 0 ? 15 : 1) + per_y * (per_y > 0 ? 15 : 1)};
    for (int half = 0; half < HALVES; half++)
        result.samples[half] = per_x * SAMPLE_X[half] + per_y * SAMPLE_Y[half];
    return result;
}

/* `second` and `third` are the weights of those corners. */
static inline ramp ramp_of(const ramp *second, const ramp *third, float a, float b, float c) {
    return (ramp){a + (b - a) * second->start + (c - a) * third->start,
                  (b - a) * second->per_column + (c - a) * third->per_column,
                  (b - a) * second->per_row + (c - a) * third->per_row, SP_MIN(a, SP_MIN(b, c)),
                  SP_MAX(a, SP_MAX(b, c))};
}

/* The weight of the corner that faces an edge. */
static inline ramp weight_from(const int32_t *from, const int32_t *to, int x, int y, float scale) {
    int64_t per_x = from[1] - to[1], per_y = to[0] - from[0];
    return (ramp){(float)(per_x * (x - from[0]) + per_y * (y - from[1])) * scale,
                  (float)(per_x * SUBPIXELS) * scale,
                  .per_row = (float)(per_y * SUBPIXELS) * scale};
}

static inline void span_of(int32_t a, int32_t b, int32_t c, int origin, int *first, int *count) {
    int low = SP_MIN(a, SP_MIN(b, c)) - origin * SUBPIXELS,
        high = SP_MAX(a, SP_MAX(b, c)) - origin * SUBPIXELS;
    *first = SP_MAX(low, 0) / SUBPIXELS;
    *count = SP_MIN((high + SUBPIXELS - 1) / SUBPIXELS, TILE) - *first;
}

static inline bool outline_of(const tile *t, const sp_facet *facet, outline *shape) {
    const uint32_t *order = facet->corner;
    const int32_t *a = t->places[order[0]], *b = t->places[order[1]], *c = t->places[order[2]];
    int64_t area = (int64_t)(b[0] - a[0]) * (c[1] - a[1]) - (int64_t)(b[1] - a[1]) * (c[0] - a[0]);
    span_of(a[0], b[0], c[0], t->left, &shape->left, &shape->columns);
    span_of(a[1], b[1], c[1], t->top, &shape->top, &shape->rows);
    /* One that rounding has turned over lies under its neighbours. */
    if (area <= 0 || shape->columns <= 0 || shape->rows <= 0)
        return false;
    int x = (t->left + shape->left) * SUBPIXELS, y = (t->top + shape->top) * SUBPIXELS;
    shape->edges[0] = edge_of(a, b, x, y);
    shape->edges[1] = edge_of(b, c, x, y);
    shape->edges[2] = edge_of(c, a, x, y);
    float scale = 1 / (float)area;
    ramp second = weight_from(c, a, x, y, scale), third = weight_from(a, b, x, y, scale);
    const sp_corner *p = &t->facets->corners[order[0]], *q = &t->facets->corners[order[1]],
                    *r = &t->facets->corners[order[2]];
    shape->depth = ramp_of(&second, &third, p->depth, q->depth, r->depth);
    shape->height = ramp_of(&second, &third, p->height, q->height, r->height);
    shape->light = ramp_of(&second, &third, p->light[facet->side], q->light[facet->side],
                           r->light[facet->side]);
    return true;
}

/* The pixel's centre may lie outside the facet, so the value is kept within the corners'. */
static inline float at_centre(const ramp *value, float column, float row) {
    float centre =
        value->start + value->per_column * (column + 0.5F) + value->per_row * (row + 0.5F);
    centre = SP_MAX(centre, value->least);
    return SP_MIN(centre, value->most);
}

static inline int32_t color_at(const sp_paint *paint, uint32_t alpha, const outline *shape,
                               float column, float row) {
    uint32_t color = paint->color;
    if (paint->palette) {
        float place = at_centre(&shape->height, column, row) * SP_PALETTE_LOOKUP;
        place = SP_MAX(place, 0);
        color = paint->palette->lookup[(int)SP_MIN(place, SP_PALETTE_LOOKUP - 1)];
    }
    color = sp_lit(paint, color, at_centre(&shape->light, column, row));
    return (int32_t)((alpha < 255 ? sp_mix(0, color, alpha + alpha / 128) : color) | alpha << 24);
}

static inline bool any(ints mask) {
    uint64_t halves[2];
    memcpy(halves, &mask, sizeof halves);
    return halves[0] | halves[1];
}

static inline ints choose(ints mask, ints chosen, ints otherwise) {
    return (mask & chosen) | (~mask & otherwise);
}

static void draw_facet(const tile *t, const sp_facet *facet) {
    outline shape;
    if (!outline_of(t, facet, &shape))
        return;
    const sp_paint *paint = &t->facets->paints[facet->paint];
    const edge *e = shape.edges;
    uint32_t alpha = (uint32_t)(int)(255 * paint->opacity + 0.5);
    floats sample_depths[HALVES];
    for (int half = 0; half < HALVES; half++)
        sample_depths[half] =
            (shape.depth.per_column * __builtin_convertvector(SAMPLE_X[half], floats) +
             shape.depth.per_row * __builtin_convertvector(SAMPLE_Y[half], floats)) *
            (1.0F / SUBPIXELS);
    for (int row = 0; row < shape.rows; row++) {
        int32_t a = e[0].start + row * e[0].per_row, b = e[1].start + row * e[1].per_row,
                c = e[2].start + row * e[2].per_row;
        for (int column = 0; column < shape.columns;
             column++, a += e[0].per_column, b += e[1].per_column, c += e[2].per_column) {
            if (((a + e[0].radius) | (b + e[1].radius) | (c + e[2].radius)) < 0)
                continue;
            int index = (shape.top + row) * TILE + shape.left + column;
            pixel *target = &t->layer[index];
            float base = shape.depth.start + shape.depth.per_column * (float)column +
                         shape.depth.per_row * (float)row;
            floats depth[HALVES];
            ints won[HALVES];
#pragma GCC unroll 2
            for (int half = 0; half < HALVES; half++) {
                ints sides =
                    (a + e[0].samples[half]) | (b + e[1].samples[half]) | (c + e[2].samples[half]);
                depth[half] = base + sample_depths[half];
                won[half] = ~(sides >> 31) & (depth[half] >= target->depth[half]);
                if (t->peeled)
                    won[half] &= depth[half] < t->peeled[index].depth[half];
            }
            if (!any(won[0] | won[1]))
                continue;
            ints color = (ints){0} + color_at(paint, alpha, &shape, (float)column, (float)row);
#pragma GCC unroll 2
            for (int half = 0; half < HALVES; half++) {
                target->depth[half] =
                    (floats)choose(won[half], (ints)depth[half], (ints)target->depth[half]);
                target->color[half] = choose(won[half], color, target->color[half]);
            }
        }
    }
}

static void clear(pixel *pixels, float depth) {
    pixel blank = {{(floats){0} + depth, (floats){0} + depth}, {{0}, {0}}};
    for (int i = 0; i < TILE * TILE; i++)
        pixels[i] = blank;
}

static void draw_layer(const tile *t, const uint32_t *items, size_t count) {
    clear(t->layer, -FLT_MAX);
    for (size_t i = 0; i < count; i++)
        draw_facet(t, &t->facets->items[items[i]]);
}

/* Puts the layer under those before it. True if anything behind it could still show. */
static bool add_layer(const tile *t) {
    ints open = {0};
    for (int i = 0; i < TILE * TILE; i++)
        for (int half = 0; half < HALVES; half++) {
            words over = (words)t->peeled[i].color[half], under = (words)t->layer[i].color[half];
            words share = 256 - (over >> 24);
            over += ((under & 0xff00ff) * share >> 8 & 0xff00ff) +
                    ((under >> 8 & 0xff00ff) * share & 0xff00ff00);
            ints showing = (over >> 24 < 253) & (under != 0);
            t->peeled[i].color[half] = (ints)over;
            t->peeled[i].depth[half] = (floats)choose(showing, (ints)t->layer[i].depth[half],
                                                      (ints)((floats){0} - FLT_MAX));
            open |= showing;
        }
    return any(open);
}

static const pixel *draw_tile(const tile *t, const uint32_t *items, size_t count) {
    if (!t->peeled) {
        draw_layer(t, items, count);
        return t->layer;
    }
    clear(t->peeled, FLT_MAX);
    int layers = 0;
    do
        draw_layer(t, items, count);
    while (add_layer(t) && ++layers < MOST_LAYERS);
    return t->peeled;
}

static void average_samples(const pixel *pixels, uint32_t *image) {
    for (int i = 0; i < TILE * TILE; i++) {
        words first = (words)pixels[i].color[0], second = (words)pixels[i].color[1];
        words even = (first & 0xff00ff) + (second & 0xff00ff),
              odd = (first >> 8 & 0xff00ff) + (second >> 8 & 0xff00ff);
        image[i] = ((even[0] + even[1] + even[2] + even[3] + 0x40004) >> 3 & 0xff00ff) |
                   ((odd[0] + odd[1] + odd[2] + odd[3] + 0x40004) << 5 & 0xff00ff00);
    }
}

static void paint_tile(const sp_canvas *canvas, const tile *t, uint32_t *image) {
    cairo_surface_t *source = cairo_image_surface_create_for_data(
        (unsigned char *)image, CAIRO_FORMAT_ARGB32, TILE, TILE, TILE * sizeof *image);
    cairo_set_source_surface(canvas->cairo, source, t->left, t->top);
    cairo_pattern_set_filter(cairo_get_source(canvas->cairo), CAIRO_FILTER_NEAREST);
    cairo_paint(canvas->cairo);
    cairo_surface_destroy(source);
}

void sp_raster_paint(const sp_canvas *canvas, const sp_facets *facets) {
    sp_pool *pool = sp_pool_child(canvas->cx->pool);
    double size = canvas->page.pixel, scale = SUBPIXELS / size;
    tile t = {facets, sp_resize(pool, NULL, facets->corner_count, sizeof *t.places),
              .layer = sp_resize(pool, NULL, (size_t)TILE * TILE, sizeof(pixel))};
    for (size_t i = 0; i < facets->paint_count && !t.peeled; i++)
        if (facets->paints[i].opacity < 1)
            t.peeled = sp_resize(pool, NULL, (size_t)TILE * TILE, sizeof(pixel));
    for (size_t i = 0; i < facets->corner_count; i++) {
        t.places[i][0] = (int32_t)lrint(facets->corners[i].x * scale);
        t.places[i][1] = (int32_t)lrint(facets->corners[i].y * scale);
    }
    sp_bins bins = sp_bins_new(pool, facets, (sp_xy){TILE * size, TILE * size}, 0);
    uint32_t *image = SP_NEW(pool, uint32_t, (size_t)TILE * TILE);
    cairo_save(canvas->cairo);
    cairo_scale(canvas->cairo, size, size);
    for (size_t bin = 0; bin < bins.columns * bins.rows && sp_may_continue(canvas->cx); bin++) {
        size_t count = bins.starts[bin + 1] - bins.starts[bin];
        if (count == 0)
            continue;
        t.left = (int)lround(bins.origin.x / size) + (int)(bin % bins.columns) * TILE;
        t.top = (int)lround(bins.origin.y / size) + (int)(bin / bins.columns) * TILE;
        average_samples(draw_tile(&t, bins.items + bins.starts[bin], count), image);
        paint_tile(canvas, &t, image);
    }
    cairo_restore(canvas->cairo);
    sp_pool_free(pool);
}
