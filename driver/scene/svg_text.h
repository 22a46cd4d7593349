/* Text as SVG's own elements, which can be searched and edited. Cairo would write outlines. */
#ifndef SP_DRIVER_SCENE_SVG_TEXT_H
#define SP_DRIVER_SCENE_SVG_TEXT_H

#include "driver/scene/canvas.h"
#include "driver/scene/typeset.h"

/* From now on, text drawn on the surface is appended to `elements` instead, and a stand-in keeps
 * its place among the shapes. */
void sp_svg_text_collect(cairo_surface_t *surface, sp_buffer *elements);

/* Replaces the stand-ins in the finished document. */
void sp_svg_text_insert(const sp_buffer *elements, sp_buffer *document);

/* If the canvas's surface collects text, adds this in the current colour and is true. The origin of
 * the current coordinates is the top left of its box. A reader's font may be wider or narrower, so
 * the point `anchor` of the way along it stays in place. False also for text with formulas, which
 * the caller must draw. */
bool sp_svg_text_add(const sp_canvas *canvas, const sp_typeset *set, double size, double anchor);

#endif
