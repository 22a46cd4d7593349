/* The whole picture. Every format that draws with Cairo comes through here. */
#ifndef SP_DRIVER_PICTURE_PICTURE_H
#define SP_DRIVER_PICTURE_PICTURE_H

#include "driver/scene/page.h"
#include "driver/scene/scale.h"
#include "protocol/version.h"

#include <cairo.h>

/* What the layout of a picture came to. */
typedef struct {
    bool flat;            /* a plane plot or a map, rather than a view of space */
    sp_viewport viewport; /* of a flat one */
    const char *legend;   /* its place, as a value of that option; NULL if there is none */
    /* Of a figure: each panel's, with an empty rectangle for one in space. `viewport` is the first.
     */
    sp_viewport panels[SP_MAX_PANELS];
    size_t panel_count;
} sp_drawn;

/* Draws the job's plot on an image of the page's pixels. */
bool sp_picture_draw(sp_context *cx, const sp_job *job, const sp_page *page, cairo_surface_t *image,
                     sp_drawn *drawn);

/* Draws it on a new image, which is released with the context's pool. The image is RGB24, or ARGB32
 * if the background is not opaque. `drawn` may be NULL. */
bool sp_picture_rasterize(sp_context *cx, const sp_job *job, const sp_page *page,
                          cairo_surface_t **image, sp_drawn *drawn);

/* Draws it as the one page of a vector surface, then finishes and destroys that. `matrix` takes
 * points of the picture to the surface. */
bool sp_picture_write(sp_context *cx, const sp_job *job, const sp_page *page,
                      cairo_surface_t *surface, const cairo_matrix_t *matrix);

/* For a device's `warm_up`: loads the fonts, and has the process keep freed memory. */
void sp_picture_warm_up(void);

#endif
