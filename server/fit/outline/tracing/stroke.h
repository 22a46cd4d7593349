/* Points of the plane that are being fitted by a chain of cubics. */
#ifndef SP_SERVER_FIT_OUTLINE_TRACING_STROKE_H
#define SP_SERVER_FIT_OUTLINE_TRACING_STROKE_H

#include "protocol/base/context.h"

#include <complex.h>
#include <math.h>

typedef double complex sp_complex;

/* The point with these coordinates. glibc has no CMPLX for clang. */
static inline sp_complex sp_complex_at(double x, double y) {
    return __builtin_complex(x, y);
}

/* The scalar product. */
static inline double sp_complex_dot(sp_complex a, sp_complex b) {
    return creal(a) * creal(b) + cimag(a) * cimag(b);
}

/* The signed area of the parallelogram. */
static inline double sp_complex_cross(sp_complex a, sp_complex b) {
    return creal(a) * cimag(b) - cimag(a) * creal(b);
}

/* The length, without the care for overflow that makes cabs() slow. */
static inline double sp_complex_length(sp_complex a) {
    return sqrt(sp_complex_dot(a, a));
}

/* The same direction at length 1; zero if it has none. */
static inline sp_complex sp_complex_unit(sp_complex a) {
    double length = sp_complex_length(a);
    return length > 0 ? a / length : 0;
}

/* A quarter turn to the left. */
static inline sp_complex sp_complex_left(sp_complex a) {
    return sp_complex_at(-cimag(a), creal(a));
}

/* The point, or if that is farther than `radius` from the centre, the nearest one that is not. */
static inline sp_complex sp_complex_within(sp_complex centre, double radius, sp_complex point) {
    double distance = sp_complex_length(point - centre);
    return distance > radius ? centre + (point - centre) * (radius / distance) : point;
}

typedef struct {
    size_t last;       /* the index of the last point, which if closed is the first again */
    sp_complex *raw;   /* the tolerance refers to these */
    sp_complex *clean; /* where a joint at each would be: less noisy, and within the tolerance */
    double *along;     /* the length of the clean polyline up to each */
    bool *corner;      /* a sharp joint must be here; so it is at open ends */
    bool closed;
    /* These are an image's boundary, whose pixels cut its corners off, so no joint is held to a
     * point. And as every pixel counts, it is worth a piece to come much nearer than is asked. */
    bool raster;
    double noise; /* how far along x or y its pixels may put a point from the true edge */
    double tolerance;
} sp_stroke;

/* How far a joint may be from its own point. The tip of a sharp corner lies beyond its pixels. */
static inline double sp_joint_leeway(const sp_stroke *stroke) {
    return stroke->raster ? 2.5 * stroke->tolerance : stroke->tolerance;
}

typedef struct {
    sp_complex point[4];
    size_t first, last; /* of the stroke's points */
    bool straight;      /* the inner points are at the thirds */
    bool smooth;        /* it starts in the direction in which the one before ends */
} sp_stroke_piece;

typedef struct {
    sp_stroke_piece *items;
    size_t count;
} sp_stroke_pieces;

/* Sets `clean` and `along`, by so many passes of the weights 1/4, 1/2, 1/4. Corners are held
 * where `clean` has them, and all other points of it must be the raw ones. */
void sp_stroke_denoise(sp_pool *pool, sp_stroke *stroke, size_t passes);

/* Makes a closed stroke start at another point, before it is denoised. */
void sp_stroke_restart(sp_pool *pool, sp_stroke *stroke, size_t start);

#endif
