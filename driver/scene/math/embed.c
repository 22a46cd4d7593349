#include "driver/scene/math/embed.h"

#include <math.h>

/* In ems: how far a glyph's ink may lie from its place. */
static const double OVERHANG = 0.5;

/* It outlasts the job's pool, since layouts are kept from one picture to the next. */
typedef struct {
    double em;
    sp_math_box box;
} embedded;

static void release_fonts(void *data) {
    embedded *formula = data;
    for (size_t i = 0; i < formula->box.count; i++)
        g_clear_object(&formula->box.pieces[i].font);
    g_free(formula->box.pieces);
}

static void release(void *data) {
    g_rc_box_release_full(data, release_fonts);
}

static void *acquire(const void *data) {
    return g_rc_box_acquire((void *)data);
}

static void draw(cairo_t *cairo, PangoAttrShape *shape, gboolean outlines, void *unused) {
    (void)unused;
    const embedded *formula = shape->data;
    sp_math_box_draw(cairo, &formula->box, formula->em, outlines);
}

void sp_math_embed_in(PangoContext *context) {
    pango_cairo_context_set_shape_renderer(context, draw, NULL, NULL);
}

static PangoRectangle rectangle(double left, double right, double height, double depth, double em) {
    return (PangoRectangle){pango_units_from_double(left * em),
                            pango_units_from_double(-height * em),
                            pango_units_from_double((right - left) * em),
                            pango_units_from_double((height + depth) * em)};
}

PangoAttribute *sp_math_attribute(const sp_math_box *box, double em) {
    embedded *formula = g_rc_box_new(embedded);
    *formula = (embedded){em, *box};
    formula->box.pieces = g_memdup2(box->pieces, box->count * sizeof *box->pieces);
    double width = fmax(0, box->width), left = 0, right = width;
    for (size_t i = 0; i < box->count; i++) {
        const sp_math_piece *piece = &box->pieces[i];
        if (piece->font)
            g_object_ref(piece->font);
        left = fmin(left, piece->x);
        right = fmax(right, piece->x + piece->width + piece->size);
    }
    PangoRectangle ink = rectangle(left - OVERHANG, right + OVERHANG, box->height, box->depth, em),
                   room = rectangle(0, width, box->height, box->depth, em);
    return pango_attr_shape_new_with_data(&ink, &room, formula, acquire, release);
}
