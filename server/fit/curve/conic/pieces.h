/* Conics as chains of rational quadratic pieces (Sarfraz 2008, section 5.5 and chapter 10). */
#ifndef SP_SERVER_FIT_CURVE_CONIC_PIECES_H
#define SP_SERVER_FIT_CURVE_CONIC_PIECES_H

#include "protocol/base/context.h"
#include "protocol/nurbs/curve.h"
#include "server/fit/curve/conic/vector.h"

enum {
    SP_MOST_CONIC_PIECES = 4
};

/* Piece i runs from points[2i] to points[2i + 2], and the point between has the weight weights[i].
 * With no pieces it is the line from points[0] to points[1]. */
typedef struct {
    size_t count;
    sp_vector points[2 * SP_MOST_CONIC_PIECES + 1];
    double weights[SP_MOST_CONIC_PIECES];
} sp_conic;

/* The curve center + a cos t + b sin t, for t from `start` through `sweep`, at most 2 pi. */
sp_conic sp_elliptic_arc(sp_vector center, sp_vector a, sp_vector b, double start, double sweep);

/* The circular arc between two different points that leaves along `tangent`. */
bool sp_circular_arc(sp_context *cx, sp_vector from, sp_vector to, sp_vector tangent,
                     sp_conic *arc);

/* The piece between two different points with these tangents; its weight is left to the caller. */
bool sp_conic_between(sp_context *cx, sp_vector from, sp_vector to, const sp_vector tangents[2],
                      sp_conic *piece);

/* A curve of monotone curvature between them: a conic if the tangents turn by up to a right angle,
 * else a quarter ellipse and a circular arc. */
bool sp_spiral_between(sp_context *cx, sp_vector from, sp_vector to, const sp_vector tangents[2],
                       sp_conic *spiral);

/* The chain as a NURBS on 0..1, with two or three coordinates. */
sp_curve sp_conic_curve(sp_pool *pool, const sp_conic *conic, size_t dimension);

#endif
