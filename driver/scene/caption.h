/* Text that stands at a position in the data: text objects and annotations. */
#ifndef SP_DRIVER_SCENE_CAPTION_H
#define SP_DRIVER_SCENE_CAPTION_H

#include "driver/scene/pen.h"
#include "driver/scene/text.h"

/* Text laid out beside its position, and moved onto the page if it would leave that. */
typedef struct {
    sp_text text;
    const char *words;
    sp_rect box; /* around it, as it is turned */
    double angle;
    double side; /* the point of its width, from 0 to 1, that is nearest the position */
} sp_caption;

/* Lays one out in the pen's size and alignment. */
sp_caption sp_pen_caption(const sp_canvas *canvas, const sp_pen *pen, const char *text, sp_xy at);

/* The same with this alignment, unless the pen has one of its own. */
sp_caption sp_aligned_caption(const sp_canvas *canvas, const sp_pen *pen, const char *text,
                              sp_xy at, const char *side);

/* Draws it in the pen's colour. */
void sp_caption_draw(const sp_canvas *canvas, const sp_pen *pen, const sp_caption *caption);

/* Both at once. */
void sp_pen_write(const sp_canvas *canvas, const sp_pen *pen, const char *text, sp_xy at);

#endif
