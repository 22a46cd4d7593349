/* Colours by height. Heights run from 0 to 1 over the colour map. */
#ifndef SP_DRIVER_SCENE_PALETTE_H
#define SP_DRIVER_SCENE_PALETTE_H

#include "protocol/options/color.h"

#include <stdint.h>

#define SP_PALETTE_LOOKUP 1024

/* Bands of one colour each. */
typedef struct {
    const char *name;
    size_t count;
    double *edges;                      /* the count - 1 heights between them, rising */
    uint32_t *colors;                   /* as 0xrrggbb */
    uint32_t lookup[SP_PALETTE_LOOKUP]; /* the colour at even steps of height */
} sp_palette;

/* A colour map of the option `colormap` in `count` even bands. */
const sp_palette *sp_palette_even(sp_pool *pool, const char *name, size_t count);

/* The same in bands between `count` rising heights, each with the colour of its middle. */
const sp_palette *sp_palette_stepped(sp_pool *pool, const char *name, const double *edges,
                                     size_t count);

/* A palette's colours in bands of one width, so that its lookup table misses none. */
const sp_palette *sp_palette_spread(sp_pool *pool, const sp_palette *palette);

/* The band that holds a height. */
size_t sp_palette_band(const sp_palette *palette, double height);

/* Between colours as numbers and as 0xrrggbb. */
sp_color sp_unpack_color(uint32_t rgb, double alpha);
uint32_t sp_pack_color(sp_color color);

#endif
