/* A stroke as few Bézier pieces (after Sarfraz 2008, chapter 13). */
#ifndef SP_SERVER_FIT_OUTLINE_TRACING_BEZIER_H
#define SP_SERVER_FIT_OUTLINE_TRACING_BEZIER_H

#include "server/fit/outline/tracing/stroke.h"

/* Pieces within the tolerance of a denoised stroke. They meet at its corners, and elsewhere have a
 * common tangent unless the points turn sharply there too. */
bool sp_bezier_pieces(sp_context *cx, const sp_stroke *stroke, sp_stroke_pieces *pieces);

#endif
