/* Points in order, as corner detectors and polygons see them. */
#ifndef SP_SERVER_FIT_OUTLINE_CONTOUR_H
#define SP_SERVER_FIT_OUTLINE_CONTOUR_H

#include "protocol/mesh/vector.h"
#include "server/fit/samples.h"

#include <stddef.h>

typedef struct {
    size_t count; /* if closed, the first point is not repeated */
    sp_vector *points;
    bool closed;
    bool graph; /* errors are vertical */
} sp_contour;

/* Places in a contour, in rising order. */
typedef struct {
    size_t *items;
    size_t count;
} sp_places;

/* The points of samples of width 2 or 3, or of a graph, one for one. A closed graph is one period,
 * and so an open contour. They are moved to the origin and divided by `*unit`, a power of two near
 * their extent, so that no square overflows. */
sp_contour sp_contour_of(sp_pool *pool, const sp_samples *samples, double *unit);

/* Multiplies every point, in place. */
void sp_contour_scale(sp_contour *contour, double factor);

/* A copy that is as long on each axis as on the longest, as a picture would show it. */
sp_contour sp_contour_squared(sp_pool *pool, const sp_contour *contour);

/* The side of a pixel if each step leads to one of a pixel's eight neighbours, else 0. */
double sp_contour_pixel(const sp_contour *contour);

/* The pixel of a picture that is 300 wide; for a graph, 300 high. */
double sp_contour_picture_pixel(const sp_contour *contour);

/* A place that may lie before the start or past the end: a closed contour goes round, and an open
 * one stops. */
static inline size_t sp_contour_place(const sp_contour *contour, ptrdiff_t place) {
    ptrdiff_t count = SP_MAX((ptrdiff_t)contour->count, 1);
    if (place >= 0 && place < count)
        return (size_t)place;
    if (!contour->closed)
        return place < 0 ? 0 : contour->count - 1;
    return (size_t)((place % count + count) % count);
}

/* The point at such a place. */
static inline sp_vector sp_contour_at(const sp_contour *contour, ptrdiff_t place) {
    return contour->points[sp_contour_place(contour, place)];
}

/* The vector from one such place to another. */
static inline sp_vector sp_contour_chord(const sp_contour *contour, ptrdiff_t from, ptrdiff_t to) {
    return sp_combine(1, sp_contour_at(contour, to), -1, sp_contour_at(contour, from));
}

/* The length of a vector. */
static inline double sp_norm_of(sp_vector a) {
    return sqrt(sp_dot(a, a));
}

/* The cosine of the angle at a place between arms of `arm` steps: -1 on a straight run. */
double sp_contour_cosine(const sp_contour *contour, ptrdiff_t place, ptrdiff_t arm);

/* Whether the contour turns at a place, or ends there. */
bool sp_changes_direction(const sp_contour *contour, size_t place);

/* How the points between two places miss the chord that joins them. All are squared distances. */
typedef struct {
    double sum, worst; /* to the whole line through the chord, as the literature measures */
    double segment_sum, segment_worst; /* to the chord itself */
    ptrdiff_t farthest;                /* from the chord itself */
} sp_deviation;

/* `to` may lie on either side of `from`. */
sp_deviation sp_contour_deviation(const sp_contour *contour, ptrdiff_t from, ptrdiff_t to);

/* Splits the chord at its farthest point until all points are within `tolerance` of their chord
 * (Ramer, Douglas and Peucker), and sets `marks` at the new places. `from` is before `to`. */
bool sp_contour_split(sp_context *cx, const sp_contour *contour, ptrdiff_t from, ptrdiff_t to,
                      double tolerance, bool *marks);

/* The places that are marked. */
sp_places sp_marked_places(sp_pool *pool, const bool *marks, size_t count);

#endif
