#include "driver/scene/typeset.h"

#include "driver/scene/markup.h"

#include <math.h>
#include <string.h>

#define CACHE_NAME "splineplot-typeset"
#define FALLBACK_FONTS "DejaVu Sans,sans-serif"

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

static void set_text(PangoLayout *layout, const sp_marked_text *text) {
    PangoAttrList *list = pango_attr_list_new();
    for (size_t i = 0; i < text->count; i++) {
        const sp_run_of_text *run = &text->runs[i];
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

static void set_font(PangoLayout *layout, const char *families, bool bold) {
    PangoFontDescription *font = pango_font_description_new();
    pango_font_description_set_family(font, families);
    pango_font_description_set_weight(font, bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
    pango_font_description_set_absolute_size(font, SP_TYPESET_SIZE * PANGO_SCALE);
    pango_layout_set_font_description(layout, font);
    pango_font_description_free(font);
}

static sp_rect from_pango(PangoRectangle box) {
    return (sp_rect){pango_units_to_double(box.x), pango_units_to_double(box.y),
                     pango_units_to_double(box.x + box.width),
                     pango_units_to_double(box.y + box.height)};
}

sp_typeset *sp_typeset_text(sp_pool *pool, sp_text_style style, const char *text, double room) {
    cache *kept = the_cache();
    int width =
        isfinite(room) ? pango_units_from_double(fmin(fmax(room, SP_TYPESET_SIZE), 1e6)) : -1;
    const char *key = sp_format(pool, "%d%d %d %zu %s%s", style.flush, style.bold, width,
                                strlen(style.font), style.font, text);
    sp_typeset *set = g_hash_table_lookup(kept->texts, key);
    if (set)
        return set;
    sp_marked_text marked = sp_parse_markup(pool, text);
    const char *families = sp_format(pool, "%s," FALLBACK_FONTS, style.font);
    PangoLayout *layout = pango_layout_new(kept->context);
    set_font(layout, families, style.bold);
    set_text(layout, &marked);
    pango_layout_set_alignment(layout, style.flush ? PANGO_ALIGN_LEFT : PANGO_ALIGN_CENTER);
    pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
    pango_layout_set_width(layout, width);
    PangoRectangle ink, box;
    pango_layout_get_extents(layout, &ink, &box);
    set = g_new(sp_typeset, 1);
    *set = (sp_typeset){.source = g_strdup(text),
                        .bold = style.bold,
                        .layout = layout,
                        .box = from_pango(box),
                        .ink = from_pango(ink),
                        .baseline = pango_units_to_double(pango_layout_get_baseline(layout))};
    g_hash_table_insert(kept->texts, g_strdup(key), set);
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
