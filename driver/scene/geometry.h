/* Points, rectangles and polylines on the page. */
#ifndef SP_DRIVER_SCENE_GEOMETRY_H
#define SP_DRIVER_SCENE_GEOMETRY_H

#include "protocol/base/pool.h"

#include <stdbool.h>

typedef struct {
    double x, y;
} sp_xy;

typedef struct {
    double left, top, right, bottom;
} sp_rect;

typedef struct {
    sp_xy *points;
    size_t count;
} sp_polyline;

/* Separate polylines. Start zeroed. */
typedef struct {
    sp_polyline *lines;
    size_t count;
} sp_path;

/* The rectangle with each side moved out by `distance`. */
sp_rect sp_rect_grown(sp_rect rect, double distance);

/* Whether a point is inside or on the edge. */
bool sp_rect_holds(sp_rect rect, sp_xy point);

/* Cuts a segment down to its part in the rectangle. False if it has none. */
bool sp_clip_segment(sp_rect rect, sp_xy *from, sp_xy *to);

/* The part of a closed polygon in the rectangle; it may have no points. */
sp_polyline sp_clip_polygon(sp_pool *pool, sp_rect rect, sp_polyline polygon);

/* The square of the distance from a point to a segment. */
double sp_segment_distance2(sp_xy point, sp_xy from, sp_xy to);

/* Adds the visible part of a segment, continuing the last polyline if it ends there. Cairo's
 * coordinates overflow without an error, so everything it gets has been clipped like this. */
void sp_path_add_segment(sp_pool *pool, sp_path *path, sp_rect clip, sp_xy from, sp_xy to);

/* The number of points. */
size_t sp_path_points(const sp_path *path);

/* The box around them; it is inside out if there are none. */
sp_rect sp_path_bounds(const sp_path *path);

/* A polygon's area, with the sign of its winding. */
double sp_polygon_area(sp_polyline polygon);

/* The total length. */
double sp_path_length(const sp_path *path);

/* From left to right. */
static inline double sp_rect_width(sp_rect rect) {
    return rect.right - rect.left;
}

/* From top to bottom. */
static inline double sp_rect_height(sp_rect rect) {
    return rect.bottom - rect.top;
}

/* A point moved by a multiple of a direction. */
static inline sp_xy sp_moved(sp_xy from, sp_xy direction, double distance) {
    return (sp_xy){from.x + distance * direction.x, from.y + distance * direction.y};
}

#endif
