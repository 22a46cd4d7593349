/* The scale of a colour map, upright beside the plot. */
#ifndef SP_DRIVER_SCENE_COLORBAR_H
#define SP_DRIVER_SCENE_COLORBAR_H

#include "driver/scene/palette.h"
#include "driver/scene/text.h"
#include "driver/scene/ticks.h"

typedef struct {
    sp_scale scale;            /* the values that the colours stand for */
    const sp_palette *palette; /* NULL if nothing goes by colour */
} sp_color_scale;

typedef struct {
    sp_color_scale colors;
    double room; /* the width that it needs, with the gap on its left; 0 if there is no bar */
    sp_ticks ticks;
    sp_text *labels;
    sp_text title;
} sp_colorbar;

/* The scale's bar, with ticks for about this length. `title` may be NULL. */
sp_colorbar sp_colorbar_new(const sp_canvas *canvas, const sp_job *job, sp_color_scale colors,
                            double length, const char *title);

/* Draws it to the right of a rectangle, and as tall. */
void sp_colorbar_draw(const sp_canvas *canvas, const sp_colorbar *bar, sp_rect beside);

#endif
