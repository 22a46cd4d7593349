/*
 * Text shaped by Pango. Shaping a label takes longer than drawing a curve, and the next picture
 * mostly has the same labels, so results are kept with Pango's font map. All are in one size, to be
 * scaled, since each new size would cost a search through the fonts.
 */
#ifndef SP_DRIVER_SCENE_TYPESET_H
#define SP_DRIVER_SCENE_TYPESET_H

#include "driver/scene/geometry.h"
#include "driver/scene/markup.h"

#include <pango/pangocairo.h>

#define SP_TYPESET_SIZE 64.0

typedef struct {
    const char *font;
    bool bold;
    bool flush; /* lines start under one another, instead of being centred */
    sp_formula_mode formulas;
} sp_text_style;

/* The text's pixels at one scale. */
typedef struct {
    cairo_surface_t *mask;
    double scale;
    int left, top; /* from the start of the first baseline */
} sp_text_image;

typedef struct sp_typeset {
    char *source;             /* with its markup */
    sp_formula_mode formulas; /* how that was read */
    char *note;               /* on a formula that is not drawn as meant, or NULL */
    double *kerns;            /* before each run of the markup; NULL unless scripts are stacked */
    bool bold, has_formulas;
    bool incomplete; /* some character is in no font */
    PangoLayout *layout;
    sp_rect box, ink;        /* in the layout's coordinates */
    double baseline;         /* of the first line */
    sp_text_image images[2]; /* level, and reading upwards */
} sp_typeset;

/* Text, wrapped at `room` if that is finite. Valid until the next sp_typeset_trim(). */
sp_typeset *sp_typeset_text(sp_pool *pool, sp_text_style style, const char *text, double room);

/* Its pixels, at `scale` of them to a unit of the layout. They are filled from the outlines,
 * because Cairo would move each glyph to a whole pixel and so space small type unevenly. */
const sp_text_image *sp_typeset_image(sp_typeset *set, double scale, bool upwards);

/* Forgets what is kept, if that has grown large. Call it between pictures. */
void sp_typeset_trim(void);

#endif
