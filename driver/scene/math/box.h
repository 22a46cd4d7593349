/* Part of a formula, typeset. Lengths are in ems of the text around it, and y runs upwards. */
#ifndef SP_DRIVER_SCENE_MATH_BOX_H
#define SP_DRIVER_SCENE_MATH_BOX_H

#include "protocol/base/pool.h"

#include <pango/pangocairo.h>
#include <stdbool.h>

/* A glyph, or if it has no font a rule. */
typedef struct {
    PangoFont *font;
    PangoGlyph glyph;
    char text[12];        /* what selecting it gives; may be empty */
    double x, y;          /* of a glyph's origin, or a rule's lower left corner */
    double size;          /* of a glyph */
    double width, height; /* of a rule */
} sp_math_piece;

/* Start zeroed. */
typedef struct {
    sp_math_piece *pieces;
    size_t count;
    double width, height, depth; /* the advance, and the ink's reach above and below the baseline */
    double italic;               /* the italic correction: how far its top leans past `width` */
    double attachment;           /* where an accent is centred, if it is a `character` */
    bool character;              /* its scripts stand at the usual heights, whatever its own */
} sp_math_box;

/* Adds a box with its origin at (x, y). `box` grows to hold it. */
void sp_math_box_add(sp_pool *pool, sp_math_box *box, const sp_math_box *part, double x, double y);

/* Adds a rule, likewise. */
void sp_math_box_rule(sp_pool *pool, sp_math_box *box, double x, double y, double width,
                      double height);

/* Draws it at the current point, or adds its `outlines` to the path. Its fonts are of size `em`. */
void sp_math_box_draw(cairo_t *cairo, const sp_math_box *box, double em, bool outlines);

#endif
