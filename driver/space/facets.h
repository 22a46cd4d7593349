/* Triangles on the page, with their depth, height and light: all that can hide anything. */
#ifndef SP_DRIVER_SPACE_FACETS_H
#define SP_DRIVER_SPACE_FACETS_H

#include "driver/scene/geometry.h"
#include "driver/scene/palette.h"

typedef struct {
    float x, y;     /* in points */
    float depth;    /* in about the same units, rising towards the eye */
    float height;   /* on the colour map */
    float light[2]; /* of either side: 1 leaves a colour as it is, and more adds shine */
} sp_corner;

typedef struct {
    uint32_t corner[3]; /* in the order that makes sp_turn() positive */
    uint32_t paint : 31;
    uint32_t side : 1; /* which light it shows */
} sp_facet;

typedef struct {
    const sp_palette *palette; /* NULL for one colour */
    uint32_t color;
    uint32_t shine; /* the colour of a highlight */
    double opacity;
} sp_paint;

typedef struct {
    sp_corner *corners;
    sp_facet *items;
    sp_paint *paints;
    size_t corner_count, count, paint_count;
} sp_facets;

/* A function of the page that is linear: value + per_x (x - origin.x) + per_y (y - origin.y). */
typedef struct {
    sp_xy origin;
    double value, per_x, per_y;
} sp_slope;

/* Twice the signed area of a triangle. */
static inline double sp_turn(sp_xy a, sp_xy b, sp_xy c) {
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

/* Where a facet's corner lies. */
static inline sp_xy sp_facet_point(const sp_facets *facets, const sp_facet *facet, size_t k) {
    const sp_corner *corner = &facets->corners[facet->corner[k]];
    return (sp_xy){corner->x, corner->y};
}

/* The box around a facet. */
static inline sp_rect sp_facet_box(const sp_facets *facets, const sp_facet *facet) {
    const sp_corner *a = &facets->corners[facet->corner[0]],
                    *b = &facets->corners[facet->corner[1]],
                    *c = &facets->corners[facet->corner[2]];
    return (sp_rect){SP_MIN(a->x, SP_MIN(b->x, c->x)), SP_MIN(a->y, SP_MIN(b->y, c->y)),
                     SP_MAX(a->x, SP_MAX(b->x, c->x)), SP_MAX(a->y, SP_MAX(b->y, c->y))};
}

/* A slope's value at a point. */
static inline double sp_slope_at(const sp_slope *slope, sp_xy at) {
    return slope->value + slope->per_x * (at.x - slope->origin.x) +
           slope->per_y * (at.y - slope->origin.y);
}

/* From one colour to another, by a `share` of 256. */
static inline uint32_t sp_mix(uint32_t from, uint32_t to, uint32_t share) {
    uint32_t outer = (from & 0xff00ff) * (256 - share) + (to & 0xff00ff) * share + 0x800080;
    uint32_t green = (from & 0xff00) * (256 - share) + (to & 0xff00) * share + 0x8000;
    return ((outer & 0xff00ff00) | (green & 0xff0000)) >> 8;
}

/* A colour of this paint under a light from 0 to 2. */
static inline uint32_t sp_lit(const sp_paint *paint, uint32_t color, float light) {
    int excess = (int)(256 * light + 0.5F) - 256;
    return excess <= 0 ? sp_mix(color, 0, (uint32_t)-excess)
                       : sp_mix(color, paint->shine, (uint32_t)excess);
}

/* The depth of a facet's plane. */
sp_slope sp_facet_plane(const sp_facets *facets, const sp_facet *facet);

/* The depths of its farthest and its nearest corner. */
sp_range sp_facet_depths(const sp_facets *facets, const sp_facet *facet);

#endif
