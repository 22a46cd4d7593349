/* Values on a rectangular grid of parameters. */
#ifndef SP_SERVER_FIT_SURFACE_GRID_H
#define SP_SERVER_FIT_SURFACE_GRID_H

#include "protocol/base/context.h"
#include "server/numeric/values.h"

/* Index 0 of each pair is the direction u, index 1 is v. */
typedef struct {
    size_t count[2];
    size_t width;   /* 1 for heights over x = u and y = v; 3 for points */
    double *at[2];  /* rising; NULL where the points are to give them */
    double *values; /* those of node (i, j) at width * (i * count[1] + j); NaN if missing */
    bool closed[2]; /* the last line is the first again */
    bool log[3];    /* which of x, y and z are given as their log10 */
} sp_grid;

/* The values of the node that is number `along` in `direction`, on line `line` of the other. */
static inline double *sp_grid_node(const sp_grid *grid, size_t direction, size_t along,
                                   size_t line) {
    size_t i = direction ? line : along, j = direction ? along : line;
    return grid->values + grid->width * (i * grid->count[1] + j);
}

/* The grid of the listed lines of one direction, in that order, without their parameter values. */
sp_grid sp_grid_select(sp_pool *pool, const sp_grid *grid, size_t direction, const size_t *lines,
                       size_t count);

/* Makes every value of a node NaN if one is not finite, and counts those nodes. */
size_t sp_grid_mark_missing(sp_grid *grid);

/* Gives the missing nodes values that continue the others: next to them by polynomials through up
 * to `order` nodes of a line, and further out levelling off. */
void sp_grid_fill(sp_pool *pool, sp_grid *grid, size_t order);

/* The same on a copy. */
sp_grid sp_grid_filled(sp_pool *pool, const sp_grid *grid, size_t order);

#endif
