#include "driver/scene/caption.h"

#include <math.h>
#include <string.h>

/* Between the text and its box, in units of its size. */
static const double PADDING = 0.3;

sp_caption sp_aligned_caption(const sp_canvas *canvas, const sp_pen *pen, const char *text,
                              sp_xy at, const char *side) {
    sp_rect area = canvas->area;
    double size = sp_option_number(pen->style, "text_size"),
           angle = sp_option_number(pen->style, "text_angle");
    side =
        sp_option_given(pen->style, "text_align") ? sp_option_text(pen->style, "text_align") : side;
    angle = isnan(angle) ? 0 : angle;
    sp_text set = (sp_option_on(pen->style, "text_bold") ? sp_text_bold : sp_text_new)(
        canvas, text, isnan(size) ? canvas->font_size : size, sp_rect_width(canvas->interior));
    double pad = sp_option_on(pen->style, "text_box") ? 2 * PADDING * set.size : 0,
           cosine = fabs(cos(angle * M_PI / 180)), sine = fabs(sin(angle * M_PI / 180)),
           width = (set.width + pad) * cosine + (set.height + pad) * sine,
           height = (set.width + pad) * sine + (set.height + pad) * cosine;
    sp_xy anchor = {strstr(side, "left")    ? 1
                    : strstr(side, "right") ? 0
                                            : 0.5,
                    strstr(side, "above")   ? 1
                    : strstr(side, "below") ? 0
                                            : 0.5};
    double left = at.x - anchor.x * width + (0.5 - anchor.x) * 0.8 * set.size,
           top = at.y - anchor.y * height + (0.5 - anchor.y) * 0.5 * set.size;
    left = fmax(area.left, fmin(left, area.right - width));
    top = fmax(area.top, fmin(top, area.bottom - height));
    return (sp_caption){set, text, {left, top, left + width, top + height}, angle, anchor.x};
}

sp_caption sp_pen_caption(const sp_canvas *canvas, const sp_pen *pen, const char *text, sp_xy at) {
    return sp_aligned_caption(canvas, pen, text, at, "center");
}

static void draw_box(const sp_canvas *canvas, const sp_pen *pen, const sp_caption *caption,
                     sp_xy centre) {
    const sp_text *text = &caption->text;
    cairo_save(canvas->cairo);
    cairo_translate(canvas->cairo, centre.x, centre.y);
    cairo_rotate(canvas->cairo, -caption->angle * M_PI / 180);
    sp_canvas_rectangle(canvas, sp_rect_grown((sp_rect){-text->width / 2, -text->height / 2,
                                                        text->width / 2, text->height / 2},
                                              PADDING * text->size));
    sp_canvas_color(canvas, canvas->paper);
    cairo_fill_preserve(canvas->cairo);
    sp_canvas_rules(canvas, pen->color);
    cairo_restore(canvas->cairo);
}

void sp_caption_draw(const sp_canvas *canvas, const sp_pen *pen, const sp_caption *caption) {
    const sp_rect *box = &caption->box;
    sp_xy centre = {(box->left + box->right) / 2, (box->top + box->bottom) / 2};
    bool boxed = sp_option_on(pen->style, "text_box");
    if (!caption->text.layout)
        return;
    if (boxed)
        draw_box(canvas, pen, caption, centre);
    sp_canvas_color(canvas, pen->color);
    if (boxed || caption->angle != 0)
        sp_text_draw(canvas, &caption->text, centre, (sp_xy){0.5, 0.5}, caption->angle);
    else
        sp_text_draw(canvas, &caption->text,
                     (sp_xy){box->left + caption->side * caption->text.width, box->top},
                     (sp_xy){caption->side, 0}, 0);
}

void sp_pen_write(const sp_canvas *canvas, const sp_pen *pen, const char *text, sp_xy at) {
    sp_caption caption = sp_pen_caption(canvas, pen, text, at);
    sp_caption_draw(canvas, pen, &caption);
}
