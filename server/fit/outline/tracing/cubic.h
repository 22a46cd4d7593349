/* One cubic piece of a stroke: how near it is to its points, and how to bring it nearer. */
#ifndef SP_SERVER_FIT_OUTLINE_TRACING_CUBIC_H
#define SP_SERVER_FIT_OUTLINE_TRACING_CUBIC_H

#include "server/fit/outline/tracing/stroke.h"

typedef struct {
    double worst;    /* the distance of a point of its own from it, or of it from the points */
    double largest;  /* of the inner points alone */
    double ends[2];  /* of the first and the last */
    double squares;  /* the sum over all points */
    double excess;   /* in a raster, the same of what its pixels do not explain */
    size_t farthest; /* an inner point at which to split, if there is any */
} sp_cubic_misfit;

/* The handle at the start, in the direction of travel. */
static inline sp_complex sp_cubic_departure(const sp_stroke_piece *cubic) {
    return cubic->point[1] - cubic->point[0];
}

/* The same at the end. */
static inline sp_complex sp_cubic_arrival(const sp_stroke_piece *cubic) {
    return cubic->point[3] - cubic->point[2];
}

/* Moves the start (0) or the end (1), and the handle there with it. */
void sp_cubic_move_end(sp_stroke_piece *cubic, size_t end, sp_complex to);

/* The straight piece between two clean points. */
sp_stroke_piece sp_cubic_line(const sp_stroke *stroke, size_t first, size_t last);

/* The piece between two clean points whose inner control points are fitted by least squares: first
 * on chord lengths, and then for up to `rounds` more with each point at its nearest parameter. */
sp_stroke_piece sp_cubic_fitted(const sp_stroke *stroke, size_t first, size_t last, size_t rounds);

/* The straight piece that is nearest to the points of this one, wherever its ends then lie. */
sp_stroke_piece sp_cubic_nearest_line(const sp_stroke *stroke, sp_stroke_piece line);

/* Measures all of the points, or if `roughly` a few dozen that stand for them. */
sp_cubic_misfit sp_cubic_measure(const sp_stroke *stroke, const sp_stroke_piece *cubic,
                                 bool roughly);

/* The two halves of a piece, moved to meet at one of its inner clean points. */
void sp_cubic_split(const sp_stroke *stroke, const sp_stroke_piece *cubic, size_t at,
                    sp_stroke_piece halves[2]);

/* A way in which the control points of one or two pieces may move together. */
typedef struct {
    sp_complex shift[2][4];
} sp_freedom;

#define SP_MOST_FREEDOMS 8

/* Lowers the sum of squares of `count` pieces by such moves, in up to `rounds` steps. None that
 * keeps the tolerance will cease to, as far as a rough measure shows. */
void sp_cubics_improve(const sp_stroke *stroke, sp_stroke_piece *cubics, size_t count,
                       const sp_freedom *freedoms, size_t freedom_count, size_t rounds);

#endif
