#include "driver/scene/typeset.h"

#include "driver/scene/math/embed.h"
#include "driver/scene/math/layout.h"
#include "driver/scene/math/stack.h"

#include <math.h>
#include <string.h>

#define CACHE_NAME "splineplot-typeset"
#define FALLBACK_FONTS "DejaVu Sans,sans-serif"

/* In ems, between a tall formula and the next line. */
static const double FORMULA_CLEARANCE = 0.08;

enum {
    MOST_KEPT = 400
};

typedef struct {
    PangoContext *context;
    GHashTable *texts;
} cache;

static void free_typeset(void *data) {
    sp_typeset *set = data;
    for (size_t i = 0; i < SP_COUNT(set->images); i++)
        cairo_surface_destroy(set->images[i].mask);
    g_object_unref(set->layout);
    g_free(set->source);
    g_free(set->note);
    g_free(set->kerns);
    g_free(set);
}

/* Text is laid out without hinting, so that it takes the same room in every format and size. */
static PangoContext *new_context(PangoFontMap *fonts) {
    PangoContext *context = pango_font_map_create_context(fonts);
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    pango_cairo_context_set_font_options(context, options);
    pango_context_set_round_glyph_positions(context, FALSE);
    cairo_font_options_destroy(options);
    sp_math_embed_in(context);
    return context;
}

/* It lasts as long as the font map does, which is as long as the thread. */
static cache *the_cache(void) {
    PangoFontMap *fonts = pango_cairo_font_map_get_default();
    cache *kept = g_object_get_data(G_OBJECT(fonts), CACHE_NAME);
    if (!kept) {
        kept = g_new(cache, 1);
        *kept = (cache){new_context(fonts),
                        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_typeset)};
        g_object_set_data(G_OBJECT(fonts), CACHE_NAME, kept);
    }
    return kept;
}

void sp_typeset_trim(void) {
    GHashTable *texts = the_cache()->texts;
    if (g_hash_table_size(texts) > MOST_KEPT)
        g_hash_table_remove_all(texts);
}

static void add_attribute(PangoAttrList *list, PangoAttribute *attribute,
                          const sp_run_of_text *run) {
    attribute->start_index = (guint)run->start;
    attribute->end_index = (guint)run->end;
    pango_attr_list_insert(list, attribute);
}

/* `formulas` has a box for each run, or is NULL if no run is a formula. */
static void set_text(PangoLayout *layout, const sp_marked_text *text, const sp_math_box *formulas) {
    PangoAttrList *list = pango_attr_list_new();
    for (size_t i = 0; i < text->count; i++) {
        const sp_run_of_text *run = &text->runs[i];
        if (formulas && run->formula)
            add_attribute(list, sp_math_attribute(&formulas[i], SP_TYPESET_SIZE), run);
        if (run->size == 1)
            continue;
        add_attribute(list, pango_attr_scale_new(run->size), run);
        add_attribute(
            list, pango_attr_rise_new(pango_units_from_double(run->rise * SP_TYPESET_SIZE)), run);
    }
    pango_layout_set_text(layout, text->plain, -1);
    pango_layout_set_attributes(layout, list);
    pango_attr_list_unref(list);
}

static void release_font(void *font) {
    pango_font_description_free(font);
}

static const PangoFontDescription *font_of(sp_pool *pool, sp_text_style style) {
    PangoFontDescription *font = pango_font_description_new();
    sp_pool_defer(pool, release_font, font);
    /* Fontconfig would prefer any family that is named to one that a generic name stands for. */
    bool generic = sp_word_index("serif|monospace", style.font) >= 0;
    pango_font_description_set_family(
        font, generic ? style.font : sp_format(pool, "%s," FALLBACK_FONTS, style.font));
    pango_font_description_set_weight(font, style.bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
    pango_font_description_set_absolute_size(font, SP_TYPESET_SIZE * PANGO_SCALE);
    return font;
}

/* A formula takes at least the height of a line of text, so that labels with and without one line
 * up. */
static sp_math_box *set_formulas(sp_math_fonts *fonts, const sp_marked_text *text) {
    PangoFontMetrics *metrics = pango_context_get_metrics(fonts->context, fonts->text, NULL);
    double ascent = pango_font_metrics_get_ascent(metrics) * fonts->unit,
           descent = pango_font_metrics_get_descent(metrics) * fonts->unit;
    pango_font_metrics_unref(metrics);
    sp_math_box *boxes = SP_NEW(fonts->pool, sp_math_box, text->count);
    for (size_t i = 0; i < text->count; i++) {
        const sp_run_of_text *run = &text->runs[i];
        if (!run->formula)
            continue;
        boxes[i] = sp_math_layout(fonts, run->formula, run->size);
        boxes[i].height = fmax(boxes[i].height + FORMULA_CLEARANCE, ascent * run->size);
        boxes[i].depth = fmax(boxes[i].depth + FORMULA_CLEARANCE, descent * run->size);
    }
    return boxes;
}

static sp_rect from_pango(PangoRectangle box) {
    return (sp_rect){pango_units_to_double(box.x), pango_units_to_double(box.y),
                     pango_units_to_double(box.x + box.width),
                     pango_units_to_double(box.y + box.height)};
}

static void measure(sp_typeset *set) {
    PangoRectangle ink, box;
    pango_layout_get_extents(set->layout, &ink, &box);
    set->box = from_pango(box);
    set->ink = from_pango(ink);
    set->baseline = pango_units_to_double(pango_layout_get_baseline(set->layout));
    set->incomplete |= pango_layout_get_unknown_glyphs_count(set->layout) > 0;
}

/* All that takes memory from the pool, and so may give up, comes before the layout is made. */
static sp_typeset *new_typeset(sp_pool *pool, PangoContext *context, sp_text_style style,
                               const char *text, int width) {
    const PangoFontDescription *font = font_of(pool, style);
    sp_marked_text marked = sp_parse_markup(pool, text, style.formulas);
    sp_math_fonts fonts = {0};
    if (marked.has_formulas && !sp_math_fonts_open(pool, context, font, &fonts)) {
        style.formulas = SP_FORMULAS_UNICODE;
        marked = sp_parse_markup(pool, text, style.formulas);
        marked.note = "formulas are drawn as plain text, since no mathematics font is installed; "
                      "install DejaVu Math TeX Gyre or Latin Modern Math";
    }
    const sp_math_box *formulas = marked.has_formulas ? set_formulas(&fonts, &marked) : NULL;
    sp_typeset *set = g_new(sp_typeset, 1);
    *set = (sp_typeset){.source = g_strdup(text),
                        .formulas = style.formulas,
                        .note = g_strdup(marked.note),
                        .kerns = marked.pair_count ? g_new0(double, marked.count) : NULL,
                        .bold = style.bold,
                        .has_formulas = marked.has_formulas,
                        .incomplete = fonts.incomplete,
                        .layout = pango_layout_new(context)};
    pango_layout_set_font_description(set->layout, font);
    set_text(set->layout, &marked, formulas);
    pango_layout_set_alignment(set->layout, style.flush ? PANGO_ALIGN_LEFT : PANGO_ALIGN_CENTER);
    pango_layout_set_wrap(set->layout, PANGO_WRAP_WORD_CHAR);
    pango_layout_set_width(set->layout, width);
    if (set->kerns)
        sp_stack_scripts(set->layout, &marked, set->kerns);
    measure(set);
    return set;
}

sp_typeset *sp_typeset_text(sp_pool *pool, sp_text_style style, const char *text, double room) {
    cache *kept = the_cache();
    int width =
        isfinite(room) ? pango_units_from_double(fmin(fmax(room, SP_TYPESET_SIZE), 1e6)) : -1;
    const char *key = sp_format(pool, "%d%d%d %d %zu %s%s", style.flush, style.bold,
                                (int)style.formulas, width, strlen(style.font), style.font, text);
    sp_typeset *set = g_hash_table_lookup(kept->texts, key);
    if (!set) {
        set = new_typeset(pool, kept->context, style, text, width);
        g_hash_table_insert(kept->texts, g_strdup(key), set);
    }
    return set;
}

const sp_text_image *sp_typeset_image(sp_typeset *set, double scale, bool upwards) {
    sp_text_image *image = &set->images[upwards];
    if (image->mask && image->scale == scale)
        return image;
    sp_rect ink = {(set->ink.left - set->box.left) * scale, (set->ink.top - set->baseline) * scale,
                   (set->ink.right - set->box.left) * scale,
                   (set->ink.bottom - set->baseline) * scale};
    ink = sp_rect_grown(upwards ? (sp_rect){ink.top, -ink.right, ink.bottom, -ink.left} : ink, 1);
    cairo_surface_destroy(image->mask);
    *image =
        (sp_text_image){.scale = scale, .left = (int)floor(ink.left), .top = (int)floor(ink.top)};
    image->mask = cairo_image_surface_create(CAIRO_FORMAT_A8, (int)ceil(ink.right) - image->left,
                                             (int)ceil(ink.bottom) - image->top);
    cairo_t *cairo = cairo_create(image->mask);
    cairo_translate(cairo, -image->left, -image->top);
    cairo_transform(cairo, upwards ? &(cairo_matrix_t){.yx = -scale, .xy = scale}
                                   : &(cairo_matrix_t){.xx = scale, .yy = scale});
    cairo_move_to(cairo, -set->box.left, -set->baseline);
    pango_cairo_layout_path(cairo, set->layout);
    cairo_fill(cairo);
    cairo_destroy(cairo);
    return image;
}
