/* The polygon with the least sum of squared distances to the lines through its edges. */
#ifndef SP_SERVER_FIT_OUTLINE_POLYGON_OPTIMAL_H
#define SP_SERVER_FIT_OUTLINE_POLYGON_OPTIMAL_H

#include "server/fit/outline/contour.h"

/* Marks the vertices of one with so many `edges`, fewer than the contour has. `weights` may be
 * NULL. Where the full search (Perez and Vidal) would take more than about a second, it runs on
 * some of the points and is then improved vertex by vertex, and `*proven` is false. */
bool sp_optimal_polygon(sp_context *cx, const sp_contour *contour, const double *weights,
                        size_t edges, bool *marks, bool *proven);

#endif
