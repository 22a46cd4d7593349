/* Trim loops around the part of a surface that exists. */
#ifndef SP_SERVER_FIT_SURFACE_TRIM_H
#define SP_SERVER_FIT_SURFACE_TRIM_H

#include "protocol/nurbs/surface.h"
#include "server/fit/surface/grid.h"

typedef struct {
    sp_trim_loop *loops;
    size_t count;
} sp_trim_loops;

/* Moves `inside` towards `outside`, both (u, v), as far as the surface goes. */
typedef void sp_edge_finder(void *data, double inside[2], const double outside[2]);

/* The loops around the nodes that are not missing; none if they enclose no area. Without a finder
 * the loops run through those nodes, and so keep each cell and half cell that has all its corners.
 */
sp_trim_loops sp_trim_around_nodes(sp_pool *pool, const sp_grid *grid, sp_edge_finder *find,
                                   void *data);

/* The convex hull of `count` places; no loop if they lie on one line. */
sp_trim_loops sp_trim_to_hull(sp_pool *pool, const double *u, const double *v, size_t count);

#endif
