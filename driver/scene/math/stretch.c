#include "driver/scene/math/stretch.h"

#include <math.h>

enum {
    MOST_VARIANTS = 24,
    MOST_PARTS = 8,
    MOST_REPEATS = 100
};

typedef struct {
    hb_ot_math_glyph_part_t parts[MOST_PARTS];
    unsigned count;
    double overlap; /* the least; like all lengths here, in the font's units */
} assembly;

/* Its length with each extender so many times, and how many joints it then has. */
static double length_of(const assembly *a, unsigned repeats, unsigned *joints) {
    double length = a->overlap;
    unsigned pieces = 0;
    for (unsigned i = 0; i < a->count; i++) {
        unsigned times = a->parts[i].flags & HB_OT_MATH_GLYPH_PART_FLAG_EXTENDER ? repeats : 1;
        length += times * (a->parts[i].full_advance - a->overlap);
        pieces += times;
    }
    *joints = SP_MAX(pieces, 2) - 1;
    return length;
}

/* The joints share what is too much, as far as their straight connectors allow. */
static sp_math_box assemble(sp_math_fonts *fonts, const assembly *a, const char *character,
                            double size, double length, bool upright) {
    double unit = fonts->unit * size, at = 0;
    unsigned repeats = 1, joints;
    while (length_of(a, repeats, &joints) < length && repeats < MOST_REPEATS)
        repeats++;
    double excess = fmax(0, length_of(a, repeats, &joints) - length), connector = 0;
    sp_math_box box = {0};
    for (const hb_ot_math_glyph_part_t *part = a->parts; part < a->parts + a->count; part++)
        for (unsigned k = 0; k < (part->flags & HB_OT_MATH_GLYPH_PART_FLAG_EXTENDER ? repeats : 1);
             k++) {
            sp_math_box glyph = sp_math_glyph(fonts, part->glyph, box.count ? "" : character, size);
            at -= fmin(a->overlap + excess / joints, fmin(connector, part->start_connector_length));
            sp_math_box_add(fonts->pool, &box, &glyph, upright ? 0 : at * unit,
                            upright ? at * unit + glyph.depth : 0);
            at += part->full_advance;
            connector = part->end_connector_length;
        }
    box.attachment = at * unit / 2;
    return box;
}

sp_math_box sp_math_stretch(sp_math_fonts *fonts, const char *character, double size, double length,
                            bool upright) {
    hb_direction_t direction = upright ? HB_DIRECTION_BTT : HB_DIRECTION_LTR;
    hb_codepoint_t base;
    if (!hb_font_get_nominal_glyph(fonts->table, g_utf8_get_char(character), &base))
        return sp_math_words(fonts, character, SP_ALPHABET_ROMAN, size);
    length /= fonts->unit * size;
    hb_ot_math_glyph_variant_t variants[MOST_VARIANTS];
    unsigned count = MOST_VARIANTS, enough = 0;
    hb_ot_math_get_glyph_variants(fonts->table, base, direction, 0, &count, variants);
    while (enough < count && variants[enough].advance < length)
        enough++;
    if (enough == count && length > 0) {
        assembly a = {.count = MOST_PARTS,
                      .overlap = hb_ot_math_get_min_connector_overlap(fonts->table, direction)};
        hb_ot_math_get_glyph_assembly(fonts->table, base, direction, 0, &a.count, a.parts, NULL);
        if (a.count)
            return assemble(fonts, &a, character, size, length, upright);
    }
    if (enough > 0 && (enough == count || !upright))
        enough--;
    return sp_math_glyph(fonts, count ? variants[enough].glyph : base, character, size);
}
