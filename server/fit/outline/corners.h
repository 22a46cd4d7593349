/*
 * Corner detection on a path or a graph (Sarfraz 2008, chapter 11). contour.c resamples the
 * points, a detector of detectors.c scores each, and corners.c keeps the local maxima above a
 * threshold.
 */
#ifndef SP_SERVER_FIT_OUTLINE_CORNERS_H
#define SP_SERVER_FIT_OUTLINE_CORNERS_H

#include "protocol/options/options.h"
#include "server/fit/outline/contour.h"

/* The options that choose and tune the detector. */
#define SP_CORNER_OPTIONS "corners|corner_scale|corner_threshold"

/* Whether any of those options asks for corners. */
bool sp_wants_corners(sp_options options);

/* The indices of the samples at which there is a corner, by the detector that the options name,
 * or else the best; none for "corners": "none". The ends of open samples are never among them. Of
 * closed ones the first may be, and its copy at the end is not. The width is 2 or 3, or a graph's.
 */
bool sp_find_corners(sp_context *cx, const sp_samples *samples, sp_options options,
                     sp_places *corners);

/* For a report: the corners as rows of the user's data, counted from 1. */
sp_value sp_corner_rows(sp_pool *pool, const sp_samples *samples, sp_places corners);

/* sp_find_corners() for a contour whose steps are about a pixel long, and with no note if it is
 * short. */
bool sp_find_pixel_corners(sp_context *cx, const sp_contour *contour, sp_options options,
                           sp_places *corners);

#endif
