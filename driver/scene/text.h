/* Text on the page, with the scripts and formulas of markup.h. */
#ifndef SP_DRIVER_SCENE_TEXT_H
#define SP_DRIVER_SCENE_TEXT_H

#include "driver/scene/canvas.h"

/* A piece of text, laid out and measured. It lasts for one picture. */
typedef struct {
    struct sp_typeset *layout; /* NULL for no text, which has no size */
    double size;
    double width, height;
} sp_text;

/* Lays out text (which may be NULL) in type of `size` points, with its lines centred. It is
 * wrapped if it is wider than `room`. */
sp_text sp_text_new(const sp_canvas *canvas, const char *text, double size, double room);

/* The same with its lines starting under one another. */
sp_text sp_text_flush_left(const sp_canvas *canvas, const char *text, double size, double room);

/* The same as sp_text_new(), in bold type. */
sp_text sp_text_bold(const sp_canvas *canvas, const char *text, double size, double room);

/* Draws it in the current colour. `anchor` is the point of its box, from (0, 0) at the top left to
 * (1, 1), that lands on `at`; `angle` turns it anticlockwise about that point, in degrees. */
void sp_text_draw(const sp_canvas *canvas, const sp_text *text, sp_xy at, sp_xy anchor,
                  double angle);

/* Loads the fonts, which takes longer than drawing a plot. */
void sp_text_warm_up(void);

#endif
