#include "driver/scene/text.h"

#include "driver/scene/svg_text.h"
#include "driver/scene/wrap.h"

#include <math.h>
#include <string.h>

/* In pixels. Larger text is filled afresh, since its image is not worth keeping. */
static const double LARGEST_KEPT_AREA = 1e5, LONGEST_KEPT_SIDE = 4000;

static double width_of(const sp_typeset *set) {
    return sp_rect_width(set->box);
}

/* A formula's length in bytes says little of its width, so lines are evened by trying narrower
 * rooms. A formula is broken only if it would not fit on a line of its own. */
static sp_typeset *wrap_formulas(sp_pool *pool, sp_text_style style, const char *text, double width,
                                 double room) {
    const int tries = 5;
    sp_typeset *set = sp_typeset_text(pool, style, text, room);
    if (width_of(set) > room) {
        style.formulas = SP_FORMULAS_IN_TERMS;
        set = sp_typeset_text(pool, style, text, room);
    }
    int lines = pango_layout_get_line_count(set->layout);
    double even = width / lines;
    for (int i = 1; i < tries && even < room && !strchr(text, '\n'); i++) {
        sp_typeset *narrower = sp_typeset_text(pool, style, text, even + (room - even) * i / tries);
        if (pango_layout_get_line_count(narrower->layout) == lines)
            return narrower;
    }
    return set;
}

/* `room` is in the units of the layout. */
static sp_typeset *typeset_within(const sp_canvas *canvas, const char *text, double room,
                                  sp_text_style style) {
    const double most_even_lines = 6;
    sp_pool *pool = canvas->cx->pool;
    sp_typeset *set = sp_typeset_text(pool, style, text, INFINITY);
    if (width_of(set) <= room)
        return set;
    if (set->has_formulas || set->note)
        return wrap_formulas(pool, style, text, width_of(set), room);
    double share = room / width_of(set);
    for (size_t spare = 0; spare < 2 && share * most_even_lines >= 1; spare++) {
        const char *broken = sp_break_lines(pool, text, (size_t)ceil(1 / share) + spare, share);
        set = broken ? sp_typeset_text(pool, style, broken, INFINITY) : NULL;
        if (set && width_of(set) <= room)
            return set;
    }
    return sp_typeset_text(pool, style, text, room);
}

static sp_text lay_out(const sp_canvas *canvas, const char *text, double size, double room,
                       sp_text_style style) {
    if (!text || !*text)
        return (sp_text){0};
    style.font = canvas->font;
    if (strchr(text, '$') && sp_option_on(canvas->options, "math"))
        style.formulas = SP_FORMULAS_WHOLE;
    double scale = size / SP_TYPESET_SIZE;
    sp_typeset *set = typeset_within(canvas, text, room / scale, style);
    if (set->note)
        sp_warn(canvas->cx, "%s", set->note);
    if (set->incomplete)
        sp_warn(
            canvas->cx,
            "no installed font has all the characters of %s; install one that does, such as Noto",
            sp_describe(canvas->cx->pool, sp_str(text)));
    return (sp_text){set, size, width_of(set) * scale, sp_rect_height(set->box) * scale};
}

sp_text sp_text_new(const sp_canvas *canvas, const char *text, double size, double room) {
    return lay_out(canvas, text, size, room, (sp_text_style){0});
}

sp_text sp_text_flush_left(const sp_canvas *canvas, const char *text, double size, double room) {
    return lay_out(canvas, text, size, room, (sp_text_style){.flush = true});
}

sp_text sp_text_bold(const sp_canvas *canvas, const char *text, double size, double room) {
    return lay_out(canvas, text, size, room, (sp_text_style){.bold = true});
}

/* The baseline goes on a whole pixel, which keeps small type crisp. */
static void stamp(cairo_t *cairo, sp_typeset *set, double scale, bool upwards) {
    double x = set->box.left, y = set->baseline;
    cairo_user_to_device(cairo, &x, &y);
    const sp_text_image *image = sp_typeset_image(set, scale, upwards);
    cairo_identity_matrix(cairo);
    cairo_mask_surface(cairo, image->mask, round(x) + image->left, round(y) + image->top);
}

static void draw_layout(const sp_canvas *canvas, const sp_text *text, double angle) {
    cairo_t *cairo = canvas->cairo;
    sp_typeset *set = text->layout;
    double scale = text->size / SP_TYPESET_SIZE, pixel = canvas->page.pixel;
    cairo_scale(cairo, scale, scale);
    cairo_translate(cairo, -set->box.left, -set->box.top);
    cairo_move_to(cairo, 0, 0);
    if (canvas->vector) {
        pango_cairo_show_layout(cairo, set->layout);
    } else if ((angle == 0 || angle == 90) &&
               text->width * text->height < LARGEST_KEPT_AREA * pixel * pixel &&
               fmax(text->width, text->height) < LONGEST_KEPT_SIDE * pixel) {
        cairo_matrix_t matrix;
        cairo_get_matrix(cairo, &matrix);
        stamp(cairo, set, fabs(angle == 0 ? matrix.xx : matrix.xy), angle == 90);
    } else {
        pango_cairo_layout_path(cairo, set->layout);
        cairo_set_fill_rule(cairo, CAIRO_FILL_RULE_WINDING);
        cairo_fill(cairo);
    }
}

/* Viewers round a baseline to their pixels in different ways. Just past the edge of one, they all
 * agree with each other and with the raster formats. */
static sp_xy on_pixel_edge(const sp_canvas *canvas, const sp_text *text, sp_xy at, sp_xy anchor,
                           double angle) {
    double pixel = canvas->page.pixel, *across = angle == 0 ? &at.y : &at.x;
    double drop = (text->layout->baseline - text->layout->box.top) * text->size / SP_TYPESET_SIZE -
                  anchor.y * text->height;
    if (canvas->vector && pixel <= 1 && (angle == 0 || angle == 90))
        *across = (round((*across + drop) / pixel) + 0.03) * pixel - drop;
    return at;
}

void sp_text_draw(const sp_canvas *canvas, const sp_text *text, sp_xy at, sp_xy anchor,
                  double angle) {
    if (!text->layout)
        return;
    cairo_t *cairo = canvas->cairo;
    cairo_save(cairo);
    at = on_pixel_edge(canvas, text, at, anchor, angle);
    cairo_translate(cairo, at.x, at.y);
    cairo_rotate(cairo, -angle * M_PI / 180);
    cairo_translate(cairo, -anchor.x * text->width, -anchor.y * text->height);
    if (!sp_svg_text_add(canvas, text->layout, text->size, anchor.x))
        draw_layout(canvas, text, angle);
    cairo_new_path(cairo);
    cairo_restore(cairo);
}

void sp_text_warm_up(void) {
    const sp_options defaults = {0};
    sp_text_style style = {.font = sp_option_text(defaults, "font")};
    sp_pool *pool = sp_pool_new(0);
    if (pool)
        sp_typeset_image(sp_typeset_text(pool, style, "0123456789.\u2212", INFINITY), 0.25, false);
    sp_pool_free(pool);
}
