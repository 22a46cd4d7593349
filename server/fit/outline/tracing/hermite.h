/* A stroke as Hermite pieces through some of its points (Sarfraz 2008, section 13.8). */
#ifndef SP_SERVER_FIT_OUTLINE_TRACING_HERMITE_H
#define SP_SERVER_FIT_OUTLINE_TRACING_HERMITE_H

#include "server/fit/outline/tracing/stroke.h"

/* Pieces within the tolerance of a denoised stroke, with equal derivatives except at corners. */
bool sp_hermite_pieces(sp_context *cx, const sp_stroke *stroke, sp_stroke_pieces *pieces);

#endif
