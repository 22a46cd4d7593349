/* The panels of a figure while it is laid out, each with a job and a canvas of its own. */
#ifndef SP_DRIVER_PICTURE_TILES_H
#define SP_DRIVER_PICTURE_TILES_H

#include "driver/scene/frame.h"
#include "protocol/plot/figure.h"

typedef enum {
    SP_TILE_PLANE,
    SP_TILE_MAP,
    SP_TILE_SPACE
} sp_tile_kind;

typedef struct sp_tile sp_tile;
struct sp_tile {
    sp_job job;
    sp_tile_kind kind;
    sp_tile *host; /* of an inset; else NULL */
    size_t row, column;
    sp_slot slot;
    sp_rect cell;         /* its frame and the room around that */
    sp_rect room;         /* that it needs around its frame */
    sp_xy letter;         /* the top left of its (a) or (b) */
    sp_viewport viewport; /* once it is drawn, unless in space */
};

typedef struct {
    sp_tile *items;
    size_t count;
    sp_grid_shape shape;
} sp_tiles;

/* One tile for each panel of the job's plot, or one for a plot without panels, in its row and
 * column. A tile whose neighbour labels a shared axis is `inner` there, and loses that title too if
 * it is the same. */
sp_tiles sp_tiles_of(sp_pool *pool, const sp_job *job);

/* Sets one of a tile's options. */
void sp_tile_set(sp_pool *pool, sp_tile *tile, const char *option, sp_value normal);

/* The figure's canvas, for this tile's cell, slot and options. */
sp_canvas sp_tile_canvas(const sp_canvas *figure, const sp_tile *tile);

#endif
