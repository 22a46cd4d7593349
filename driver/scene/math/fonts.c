#include "driver/scene/math/fonts.h"

#include "driver/scene/math/alphabet.h"

#include <math.h>
#include <string.h>

/* Of a text font's italics, which no table gives. */
static const double SLANT = 0.2;

static void release_description(void *description) {
    pango_font_description_free(description);
}

static PangoFontDescription *like_text(const sp_math_fonts *fonts) {
    PangoFontDescription *description = pango_font_description_copy(fonts->text);
    sp_pool_defer(fonts->pool, release_description, description);
    return description;
}

/* The one that the text's list of families, or a name such as serif, comes down to. */
static const char *installed_family(const sp_math_fonts *fonts) {
    PangoFont *font = pango_context_load_font(fonts->context, fonts->text);
    if (!font)
        return "";
    sp_pool_defer(fonts->pool, g_object_unref, font);
    PangoFontDescription *description = pango_font_describe(font);
    sp_pool_defer(fonts->pool, release_description, description);
    const char *family = pango_font_description_get_family(description);
    return family ? family : "";
}

/* Asked for a family that it lacks, Fontconfig gives another, so the list of families decides. */
static bool try_family(sp_math_fonts *fonts, const char *family) {
    if (!pango_font_map_get_family(pango_context_get_font_map(fonts->context), family))
        return false;
    PangoFontDescription *description = like_text(fonts);
    pango_font_description_set_family(description, family);
    pango_font_description_set_weight(description, PANGO_WEIGHT_NORMAL);
    fonts->math = pango_context_load_font(fonts->context, description);
    if (!fonts->math)
        return false;
    sp_pool_defer(fonts->pool, g_object_unref, fonts->math);
    fonts->math_family = family;
    fonts->table = pango_font_get_hb_font(fonts->math);
    /* DejaVu Sans has a MATH table, but most of it is zero. */
    return fonts->table && sp_math_constant(fonts, HB_OT_MATH_CONSTANT_SUPERSCRIPT_SHIFT_UP) > 0;
}

/* Such as TeX Gyre Termes Math for TeX Gyre Termes, and Latin Modern Math for Latin Modern Roman.
 */
static bool try_companion(sp_math_fonts *fonts) {
    const char *family = fonts->text_family;
    if (try_family(fonts, family) || try_family(fonts, sp_format(fonts->pool, "%s Math", family)))
        return true;
    const char *last = strrchr(family, ' ');
    return last && sp_word_index("Roman|Serif|Text", last + 1) >= 0 &&
           try_family(fonts, sp_format(fonts->pool, "%.*s Math", (int)(last - family), family));
}

bool sp_math_fonts_open(sp_pool *pool, PangoContext *context, const PangoFontDescription *text,
                        sp_math_fonts *fonts) {
    static const char *const usual[] = {"DejaVu Math TeX Gyre", "Latin Modern Math",
                                        "STIX Two Math", "STIX Math"};
    *fonts = (sp_math_fonts){.pool = pool,
                             .context = context,
                             .text = text,
                             .unit = 1.0 / pango_font_description_get_size(text)};
    fonts->text_family = installed_family(fonts);
    bool found = fonts->companion = try_companion(fonts);
    for (size_t i = 0; !found && i < SP_COUNT(usual); i++)
        found = try_family(fonts, usual[i]);
    if (found) {
        sp_math_box minus = sp_math_letter(fonts, "−", SP_ALPHABET_ROMAN, 1);
        fonts->axis = (minus.height - minus.depth) / 2;
    }
    return found;
}

double sp_math_constant(const sp_math_fonts *fonts, hb_ot_math_constant_t name) {
    return hb_ot_math_get_constant(fonts->table, name) * fonts->unit;
}

static sp_math_box glyph_box(const sp_math_fonts *fonts, PangoFont *font, hb_codepoint_t glyph,
                             sp_bytes text, double size) {
    hb_font_t *metrics = pango_font_get_hb_font(font);
    hb_glyph_extents_t ink = {0};
    hb_font_get_glyph_extents(metrics, glyph, &ink);
    double unit = fonts->unit * size, advance = hb_font_get_glyph_h_advance(metrics, glyph) * unit;
    sp_math_piece *piece = SP_NEW(fonts->pool, sp_math_piece, 1);
    *piece = (sp_math_piece){.font = font, .glyph = glyph, .size = size};
    if (text.size < sizeof piece->text)
        memcpy(piece->text, text.data, text.size);
    return (sp_math_box){.pieces = piece,
                         .count = 1,
                         .width = advance,
                         .height = ink.y_bearing * unit,
                         .depth = -(ink.y_bearing + ink.height) * unit,
                         .italic = fmax(0, (ink.x_bearing + ink.width) * unit - advance),
                         .attachment = (ink.x_bearing + ink.width / 2.0) * unit,
                         .character = true};
}

sp_math_box sp_math_glyph(const sp_math_fonts *fonts, hb_codepoint_t glyph, const char *text,
                          double size) {
    sp_math_box box = glyph_box(fonts, fonts->math, glyph, (sp_bytes){text, strlen(text)}, size);
    box.italic = hb_ot_math_get_glyph_italics_correction(fonts->table, glyph) * fonts->unit * size;
    if (box.width > 0)
        box.attachment =
            hb_ot_math_get_glyph_top_accent_attachment(fonts->table, glyph) * fonts->unit * size;
    return box;
}

/* The text of a cluster goes with its first glyph. */
static sp_bytes text_of_glyph(const char *text, const PangoItem *item,
                              const PangoGlyphString *glyphs, int index) {
    int start = glyphs->log_clusters[index], end = item->length;
    for (int i = 0; i < glyphs->num_glyphs; i++)
        if (glyphs->log_clusters[i] > start)
            end = SP_MIN(end, glyphs->log_clusters[i]);
    bool first = index == 0 || glyphs->log_clusters[index - 1] != start;
    return (sp_bytes){text + item->offset + start, first ? (size_t)(end - start) : 0};
}

static void release_glyphs(void *glyphs) {
    pango_glyph_string_free(glyphs);
}

static void release_items(void *items) {
    for (GList *item = items; item; item = item->next)
        pango_item_free(item->data);
    g_list_free(items);
}

static void add_item(sp_math_fonts *fonts, sp_math_box *box, const char *text,
                     const PangoItem *item, double size) {
    PangoGlyphString *glyphs = pango_glyph_string_new();
    sp_pool_defer(fonts->pool, release_glyphs, glyphs);
    pango_shape(text + item->offset, item->length, &item->analysis, glyphs);
    double unit = fonts->unit * size;
    for (int i = 0; i < glyphs->num_glyphs; i++) {
        const PangoGlyphInfo *info = &glyphs->glyphs[i];
        bool unknown = info->glyph & PANGO_GLYPH_UNKNOWN_FLAG;
        double x = box->width;
        fonts->incomplete |= unknown;
        if (item->analysis.font && info->glyph != PANGO_GLYPH_EMPTY) {
            sp_math_box glyph = glyph_box(fonts, item->analysis.font, unknown ? 0 : info->glyph,
                                          text_of_glyph(text, item, glyphs, i), size);
            sp_math_box_add(fonts->pool, box, &glyph, x + info->geometry.x_offset * unit,
                            -info->geometry.y_offset * unit);
            box->italic = glyph.italic;
            box->attachment = glyph.attachment;
        }
        box->width = x + info->geometry.width * unit;
    }
}

static bool is_italic(sp_alphabet alphabet) {
    return alphabet == SP_ALPHABET_ITALIC || alphabet == SP_ALPHABET_BOLD_ITALIC;
}

sp_math_box sp_math_words(sp_math_fonts *fonts, const char *text, sp_alphabet alphabet,
                          double size) {
    PangoFontDescription *font = like_text(fonts);
    const char *own = alphabet == SP_ALPHABET_SANS   ? "DejaVu Sans"
                      : alphabet == SP_ALPHABET_MONO ? "DejaVu Sans Mono"
                                                     : fonts->text_family;
    pango_font_description_set_family(font,
                                      sp_format(fonts->pool, "%s,%s", own, fonts->math_family));
    if (is_italic(alphabet))
        pango_font_description_set_style(font, PANGO_STYLE_ITALIC);
    if (alphabet == SP_ALPHABET_BOLD || alphabet == SP_ALPHABET_BOLD_ITALIC)
        pango_font_description_set_weight(font, PANGO_WEIGHT_BOLD);
    PangoAttrList *attributes = pango_attr_list_new();
    pango_attr_list_insert(attributes, pango_attr_font_desc_new(font));
    GList *items = pango_itemize(fonts->context, text, 0, (int)strlen(text), attributes, NULL);
    pango_attr_list_unref(attributes);
    sp_pool_defer(fonts->pool, release_items, items);
    sp_math_box box = {.character = true};
    for (; items; items = items->next)
        add_item(fonts, &box, text, items->data, size);
    return box;
}

sp_math_box sp_math_letter(sp_math_fonts *fonts, const char *text, sp_alphabet alphabet,
                           double size) {
    uint32_t character = g_utf8_get_char(text);
    alphabet = sp_alphabet_of(character, alphabet);
    uint32_t letter = sp_alphabet_letter(character, alphabet);
    bool ornate = alphabet >= SP_ALPHABET_SCRIPT && letter != character,
         bold = pango_font_description_get_weight(fonts->text) > PANGO_WEIGHT_NORMAL,
         has_form = letter != character || alphabet == SP_ALPHABET_ROMAN;
    hb_codepoint_t glyph;
    if ((ornate || (fonts->companion && has_form && !bold)) &&
        hb_font_get_nominal_glyph(fonts->table, letter, &glyph))
        return sp_math_glyph(fonts, glyph, text, size);
    sp_math_box box = sp_math_words(fonts, text, alphabet, size);
    if (is_italic(alphabet))
        box.attachment += SLANT * (box.height + box.depth) / 2;
    return box;
}
