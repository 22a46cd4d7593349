#include "driver/scene/math/box.h"

#include <math.h>
#include <string.h>

void sp_math_box_add(sp_pool *pool, sp_math_box *box, const sp_math_box *part, double x, double y) {
    box->width = fmax(box->width, x + part->width);
    if (!part->count)
        return;
    box->height = fmax(box->count ? box->height : -INFINITY, part->height + y);
    box->depth = fmax(box->count ? box->depth : -INFINITY, part->depth - y);
    for (size_t i = 0; i < part->count; i++) {
        sp_math_piece piece = part->pieces[i];
        piece.x += x;
        piece.y += y;
        SP_APPEND(pool, box->pieces, box->count, piece);
    }
}

void sp_math_box_rule(sp_pool *pool, sp_math_box *box, double x, double y, double width,
                      double height) {
    sp_math_piece rule = {.width = width, .height = height};
    sp_math_box_add(pool, box,
                    &(sp_math_box){.pieces = &rule, .count = 1, .width = width, .height = height},
                    x, y);
}

static void draw_piece(cairo_t *cairo, const sp_math_piece *piece, double em, bool outlines) {
    cairo_glyph_t glyph = {.index = piece->glyph};
    if (piece->font) {
        cairo_scale(cairo, piece->size, piece->size);
        cairo_set_scaled_font(cairo,
                              pango_cairo_font_get_scaled_font(PANGO_CAIRO_FONT(piece->font)));
    }
    if (!piece->font) {
        cairo_rectangle(cairo, 0, -piece->height * em, piece->width * em, piece->height * em);
    } else if (outlines || !*piece->text) {
        cairo_glyph_path(cairo, &glyph, 1);
    } else {
        /* With its text, since a font's own tables do not tell what a larger variant stands for. */
        cairo_text_cluster_t cluster = {(int)strlen(piece->text), 1};
        cairo_show_text_glyphs(cairo, piece->text, cluster.num_bytes, &glyph, 1, &cluster, 1, 0);
        return;
    }
    if (!outlines)
        cairo_fill(cairo);
}

void sp_math_box_draw(cairo_t *cairo, const sp_math_box *box, double em, bool outlines) {
    double x, y;
    cairo_get_current_point(cairo, &x, &y);
    if (!outlines)
        cairo_new_path(cairo);
    for (size_t i = 0; i < box->count; i++) {
        const sp_math_piece *piece = &box->pieces[i];
        cairo_save(cairo);
        cairo_set_fill_rule(cairo, CAIRO_FILL_RULE_WINDING);
        cairo_translate(cairo, x + piece->x * em, y - piece->y * em);
        draw_piece(cairo, piece, em, outlines);
        cairo_restore(cairo);
    }
}
