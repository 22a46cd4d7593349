/* The tensor-product NURBS surface. */
#ifndef SP_PROTOCOL_NURBS_SURFACE_H
#define SP_PROTOCOL_NURBS_SURFACE_H

#include "protocol/nurbs/curve.h"

#include <stdbool.h>

/* A closed polygon in a surface's parameter plane. */
typedef struct {
    size_t count;
    double *points; /* `count` pairs (u, v) */
} sp_trim_loop;

/* Index 0 of each pair is the direction u, index 1 is v. */
typedef struct {
    size_t degree[2];
    size_t count[2];
    double *knots[2];
    double *points;  /* (x, y, z) of point (i, j) at 3 * (i * count[1] + j) */
    double *weights; /* in the same order, or NULL if all are 1 */
    /* If there are loops, the surface exists only inside an odd number of them. They lie in the
     * domain, may run along its edge, and do not cross. */
    sp_trim_loop *trim;
    size_t trim_count;
} sp_surface;

/* Makes a surface whose knots are set the graph of these control heights: x = u and y = v. */
void sp_surface_set_heights(sp_pool *pool, sp_surface *surface, const double *heights);

/* The range of u (direction 0) or v (1). */
sp_range sp_surface_domain(const sp_surface *surface, size_t direction);

/* The point at (u, v), whatever the trim. Outside the domain the edge spans are continued. */
void sp_surface_point(const sp_surface *surface, double u, double v, double point[3]);

/* The point, its derivative by u and its derivative by v. */
void sp_surface_derivatives(const sp_surface *surface, double u, double v, double rows[3][3]);

/* The points at all pairs of `u_count` values of u and `v_count` of v, with that of (u[i], v[j]) at
 * 3 * (i * v_count + j), and likewise the derivatives unless `by_u` and `by_v` are NULL. Many times
 * faster than point by point. `pool` is for temporary use. */
void sp_surface_grid(sp_pool *pool, const sp_surface *surface, const double *u, size_t u_count,
                     const double *v, size_t v_count, double *points, double *by_u, double *by_v);

/* Whether the trim keeps (u, v), a place in the domain. Visits every edge of every loop. */
bool sp_surface_contains(const sp_surface *surface, double u, double v);

/* Where the trim crosses a line of constant u. */
typedef struct {
    double u;
    size_t count; /* may be more than there is room for */
    double crossings[256];
} sp_trim_line;

/* Finds those crossings. */
void sp_trim_line_at(const sp_surface *surface, double u, sp_trim_line *line);

/* sp_surface_contains() for a place on such a line: fast, unless the crossings found no room. */
bool sp_trim_line_contains(const sp_surface *surface, const sp_trim_line *line, double v);

#endif
