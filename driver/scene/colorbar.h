/* The scale of a colour map, upright beside the plot. */
#ifndef SP_DRIVER_SCENE_COLORBAR_H
#define SP_DRIVER_SCENE_COLORBAR_H

#include "driver/scene/palette.h"
#include "driver/scene/text.h"
#include "driver/scene/ticks.h"

typedef struct sp_color_scale {
    sp_scale scale;            /* the values that the colours stand for */
    const sp_palette *palette; /* NULL if nothing goes by colour */
    sp_numbers steps;          /* of filled contours: the rising values between their colours */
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

/* The colour map by which the job's surfaces show their height, or NULL. */
const char *sp_job_colormap(sp_pool *pool, const sp_job *job);

/* Whether two jobs ask for the same bands of colour, or both for none. */
bool sp_jobs_step_alike(sp_pool *pool, const sp_job *a, const sp_job *b);

/* The heights at the ends of that, as far as the view tells them. */
sp_range sp_job_color_range(const sp_job *job);

/* The bar that those would have, for its room. It cannot be drawn. */
sp_colorbar sp_colorbar_ahead(const sp_canvas *canvas, const sp_job *job, double length);

/* Whether a surface with this style has one colour from each contour to the next. */
bool sp_style_has_bands(sp_options style);

/* The colour map of a surface with this style, or NULL if it has one colour. */
const char *sp_surface_colormap(sp_options style);

#endif
