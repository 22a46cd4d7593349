/* Vectors in space, by value. */
#ifndef SP_PROTOCOL_MESH_VECTOR_H
#define SP_PROTOCOL_MESH_VECTOR_H

#include <math.h>

typedef struct {
    double x, y, z;
} sp_vector;

/* The vector of three numbers. */
static inline sp_vector sp_vector_at(const double *point) {
    return (sp_vector){point[0], point[1], point[2]};
}

/* The vector from one point to another. */
static inline sp_vector sp_vector_between(const double *from, const double *to) {
    return (sp_vector){to[0] - from[0], to[1] - from[1], to[2] - from[2]};
}

/* p a + q b */
static inline sp_vector sp_combine(double p, sp_vector a, double q, sp_vector b) {
    return (sp_vector){p * a.x + q * b.x, p * a.y + q * b.y, p * a.z + q * b.z};
}

/* The scalar product. */
static inline double sp_dot(sp_vector a, sp_vector b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

/* The vector product. */
static inline sp_vector sp_cross(sp_vector a, sp_vector b) {
    return (sp_vector){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

/* The same direction at length 1; zero if it has none. */
static inline sp_vector sp_unit(sp_vector a) {
    double scale = 1 / sqrt(sp_dot(a, a));
    return isfinite(scale) && scale > 0 ? (sp_vector){a.x * scale, a.y * scale, a.z * scale}
                                        : (sp_vector){0, 0, 0};
}

/* Twice the signed area of a plane triangle: positive if it turns left. */
static inline double sp_orientation(const double *a, const double *b, const double *c) {
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

#endif
