/* Where the scene draws: a Cairo context in points, with the page and its default look. */
#ifndef SP_DRIVER_SCENE_CANVAS_H
#define SP_DRIVER_SCENE_CANVAS_H

#include "driver/scene/geometry.h"
#include "driver/scene/page.h"
#include "protocol/options/color.h"

#include <cairo.h>

/* What has been drawn so far. Copies of a canvas share it. */
typedef struct {
    double inked;       /* the work, in pixels; see sp_may_ink() */
    const char *legend; /* its place, as a value of that option; NULL before there is one */
    const struct sp_color_scale *colors; /* of the first plot that has any, or NULL */
} sp_drawing_log;

/* A panel's place in a figure. Zeroed, the plot stands alone. */
typedef struct {
    bool in_figure;
    bool pinned; /* its frame has been decided */
    sp_rect frame;
    bool inner[2];      /* a neighbour has the labels of this axis's ticks */
    double label_depth; /* of the widest y labels in its column, so that their titles line up */
    sp_rect inset;      /* what an inset covers of it, if anything */
} sp_slot;

typedef struct {
    sp_context *cx;
    cairo_t *cairo;
    sp_page page;
    sp_rect area;     /* that the plot may cover; at first the whole page */
    sp_rect interior; /* the same without its margin */
    sp_slot slot;
    sp_options options; /* of the plot and the render */
    bool vector;        /* curves are written as curves, and nothing is snapped to pixels */
    bool dark;          /* the paper is, so the ink is light */
    sp_color ink, paper;
    sp_color faint; /* of grid lines */
    sp_color veil;  /* lies over all that is drawn; see sp_canvas_veiled() */
    const char *font;
    double font_size; /* of labels; other type follows from it */
    double rule;      /* the width of axis lines */
    sp_drawing_log *record;
} sp_canvas;

/* A canvas on a surface; `matrix` takes points to that. It is released with the context's pool. */
sp_canvas sp_canvas_open(sp_context *cx, cairo_surface_t *surface, const cairo_matrix_t *matrix,
                         const sp_page *page, sp_options options);

/* Whether all drawing so far has worked, and may go on. Cairo keeps its first error and then draws
 * nothing. */
bool sp_canvas_check(const sp_canvas *canvas);

/* Whether inking this many pixels, after all that the picture has had, is reasonable; if not, sets
 * the context's error. */
bool sp_may_ink(const sp_canvas *canvas, double pixels);

/* Sets the colour of what is drawn next. */
void sp_canvas_color(const sp_canvas *canvas, sp_color color);

/* How light a colour looks, from 0 to 1. */
double sp_brightness(sp_color color);

/* What `top` looks like over `bottom`. */
sp_color sp_color_over(sp_color top, sp_color bottom);

/* The same canvas as seen through a translucent colour: for formats that have no transparency. */
sp_canvas sp_canvas_veiled(const sp_canvas *canvas, sp_color color);

/* On a raster, the nearest place where a level or upright rule covers whole pixels. */
double sp_canvas_snap(const sp_canvas *canvas, double position);

/* A rectangle with its sides so placed, in vector formats too, so that all formats agree. */
sp_rect sp_canvas_align(const sp_canvas *canvas, sp_rect rect);

/* Adds a rectangle to the current path. */
void sp_canvas_rectangle(const sp_canvas *canvas, sp_rect rect);

/* Strokes the current path as a thin solid rule with square corners. */
void sp_canvas_rules(const sp_canvas *canvas, sp_color color);

#endif
