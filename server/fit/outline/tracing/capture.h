/*
 * Outline capture (Sarfraz 2008, chapter 13): a digitised contour as few cubic pieces.
 *
 *   boundaries.c  traces the contours of an image, and sharpen.c restores their corners;
 *   ../corners.c  finds the corners;
 *   stroke.c      filters the noise between them;
 *   bezier.c      (or hermite.c) fits pieces within a tolerance, among which route.c chooses.
 */
#ifndef SP_SERVER_FIT_OUTLINE_TRACING_CAPTURE_H
#define SP_SERVER_FIT_OUTLINE_TRACING_CAPTURE_H

#include "server/fit/method.h"
#include "server/fit/outline/corners.h"

/* The fit options that it heeds. */
#define SP_CAPTURE_OPTIONS "tolerance|pieces|denoise|ends|" SP_CORNER_OPTIONS

/* Fits a plane path, whose parameter values are not used. If `raster`, it is a boundary in an
 * image. The errors are the distances from the points as they are given to the curve. */
bool sp_capture_outline(sp_context *cx, const sp_samples *samples, sp_options options, bool raster,
                        sp_fit *fit);

#endif
