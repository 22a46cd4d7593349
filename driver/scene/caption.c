#include "driver/scene/caption.h"

#include <math.h>
#include <string.h>

sp_caption sp_pen_caption(const sp_canvas *canvas, const sp_pen *pen, const char *text, sp_xy at) {
    sp_rect area = canvas->area;
    const char *side = sp_option_text(pen->style, "text_align");
    double size = sp_option_number(pen->style, "text_size");
    sp_text set = sp_text_new(canvas, text, isnan(size) ? canvas->font_size : size,
                              sp_rect_width(canvas->interior));
    sp_xy anchor = {strstr(side, "left")    ? 1
                    : strstr(side, "right") ? 0
                                            : 0.5,
                    strstr(side, "above")   ? 1
                    : strstr(side, "below") ? 0
                                            : 0.5};
    double left = at.x - anchor.x * set.width + (0.5 - anchor.x) * 0.8 * set.size,
           top = at.y - anchor.y * set.height + (0.5 - anchor.y) * 0.5 * set.size;
    left = fmax(area.left, fmin(left, area.right - set.width));
    top = fmax(area.top, fmin(top, area.bottom - set.height));
    return (sp_caption){set, {left, top, left + set.width, top + set.height}, anchor.x};
}

void sp_caption_draw(const sp_canvas *canvas, const sp_pen *pen, const sp_caption *caption) {
    if (!caption->text.layout)
        return;
    sp_canvas_color(canvas, pen->color);
    sp_text_draw(canvas, &caption->text,
                 (sp_xy){caption->box.left + caption->side * caption->text.width, caption->box.top},
                 (sp_xy){caption->side, 0}, 0);
}

void sp_pen_write(const sp_canvas *canvas, const sp_pen *pen, const char *text, sp_xy at) {
    sp_caption caption = sp_pen_caption(canvas, pen, text, at);
    sp_caption_draw(canvas, pen, &caption);
}
