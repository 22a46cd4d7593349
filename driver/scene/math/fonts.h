/*
 * The fonts of a formula. One with an OpenType MATH table gives the measures and whatever grows.
 * Most families have no such companion, and then the letters come from the family itself, so that
 * they match the words around them.
 */
#ifndef SP_DRIVER_SCENE_MATH_FONTS_H
#define SP_DRIVER_SCENE_MATH_FONTS_H

#include "driver/scene/math/box.h"
#include "driver/scene/math/tree.h"

#include <hb-ot.h>

typedef struct {
    sp_pool *pool;
    PangoContext *context;
    const PangoFontDescription *text;      /* of the words around the formula */
    const char *text_family, *math_family; /* as installed */
    PangoFont *math;
    hb_font_t *table; /* the same font */
    double unit;      /* Pango's and HarfBuzz's, in ems */
    double axis;      /* the height of a minus sign */
    bool companion;   /* `math` belongs to the text's family, and gives the letters too */
    bool incomplete;  /* some character was in no font */
} sp_math_fonts;

/* The fonts that suit `text`, which has an absolute size; they last as long as the pool. False if
 * no mathematics font is installed. */
bool sp_math_fonts_open(sp_pool *pool, PangoContext *context, const PangoFontDescription *text,
                        sp_math_fonts *fonts);

/* A length from the MATH table, in ems. */
double sp_math_constant(const sp_math_fonts *fonts, hb_ot_math_constant_t name);

/* A glyph of the mathematics font that stands for `text`, in type of `size` ems. */
sp_math_box sp_math_glyph(const sp_math_fonts *fonts, hb_codepoint_t glyph, const char *text,
                          double size);

/* Words, shaped as any text is. They are upright in the usual alphabet. */
sp_math_box sp_math_words(sp_math_fonts *fonts, const char *text, sp_alphabet alphabet,
                          double size);

/* One character of a formula. */
sp_math_box sp_math_letter(sp_math_fonts *fonts, const char *text, sp_alphabet alphabet,
                           double size);

#endif
