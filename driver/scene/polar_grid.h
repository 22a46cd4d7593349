/* The rings and spokes of polar axes, in a square frame whose view is centred on the origin. */
#ifndef SP_DRIVER_SCENE_POLAR_GRID_H
#define SP_DRIVER_SCENE_POLAR_GRID_H

#include "driver/scene/frame.h"

/* The room that the labels of the angles take beside the rim and above it, in font sizes. */
#define SP_POLAR_SIDE_ROOM 3.0
#define SP_POLAR_TOP_ROOM 1.6

/* A label and its place. */
typedef struct {
    const char *text;
    sp_xy at;     /* on the page */
    sp_xy anchor; /* as for sp_text_draw() */
    bool angle;   /* it names a spoke, and not a ring */
} sp_polar_label;

/* The labels of the spokes and the rings; those of spokes stand `gap` beyond the rim. */
sp_polar_label *sp_polar_labels(sp_pool *pool, sp_options options, const sp_viewport *viewport,
                                double gap, size_t *count);

/* Adds the rim to the current path. */
void sp_polar_trace_rim(const sp_canvas *canvas, const sp_frame *frame);

/* Draws the rings and spokes, which go under the data. */
void sp_polar_draw_grid(const sp_canvas *canvas, const sp_frame *frame);

/* Draws the rim, the labels and the axes' titles, which go over it. */
void sp_polar_draw_axes(const sp_canvas *canvas, const sp_frame *frame);

#endif
