/* Points and directions for constructions; those of the plane have z = 0. */
#ifndef SP_SERVER_FIT_CURVE_CONIC_VECTOR_H
#define SP_SERVER_FIT_CURVE_CONIC_VECTOR_H

#include "protocol/mesh/vector.h"

/* a + factor * b */
static inline sp_vector sp_along(sp_vector a, double factor, sp_vector b) {
    return (sp_vector){a.x + factor * b.x, a.y + factor * b.y, a.z + factor * b.z};
}

/* factor * a */
static inline sp_vector sp_multiple(double factor, sp_vector a) {
    return (sp_vector){factor * a.x, factor * a.y, factor * a.z};
}

/* The way from a to b. */
static inline sp_vector sp_way(sp_vector a, sp_vector b) {
    return sp_along(b, -1, a);
}

/* The length, without overflow on the way. */
static inline double sp_norm3(sp_vector a) {
    return hypot(hypot(a.x, a.y), a.z);
}

/* The vector of length 1 in the same direction, or zero for zero. */
static inline sp_vector sp_direction(sp_vector a) {
    double length = sp_norm3(a);
    return length > 0 ? (sp_vector){a.x / length, a.y / length, a.z / length} : a;
}

/* The part of `a` at right angles to a direction of length 1. */
static inline sp_vector sp_across(sp_vector a, sp_vector direction) {
    return sp_along(a, -sp_dot(a, direction), direction);
}

/* A vector of the plane, turned anticlockwise by an angle in radians. */
static inline sp_vector sp_turned(sp_vector a, double angle) {
    return (sp_vector){a.x * cos(angle) - a.y * sin(angle), a.x * sin(angle) + a.y * cos(angle), 0};
}

#endif
