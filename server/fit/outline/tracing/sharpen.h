/* The true corners of an image's boundary, which its pixels have cut off. */
#ifndef SP_SERVER_FIT_OUTLINE_TRACING_SHARPEN_H
#define SP_SERVER_FIT_OUTLINE_TRACING_SHARPEN_H

#include "server/fit/outline/tracing/stroke.h"

/* Keeps of a raster's corners those at which two straight sides meet, adds the right angles of its
 * pixels, and sets their `clean` points to where the sides do meet. */
void sp_stroke_sharpen(sp_pool *pool, sp_stroke *stroke);

#endif
