/* Facets by the cells of a grid that their boxes meet. */
#ifndef SP_DRIVER_SPACE_BINS_H
#define SP_DRIVER_SPACE_BINS_H

#include "driver/space/facets.h"

typedef struct {
    sp_xy origin, cell;
    size_t columns, rows;
    size_t *starts; /* of each cell's items, row by row, and of the end */
    uint32_t *items;
} sp_bins;

/* Bins for the facets' boxes, grown by `margin`. The cells' corners lie on multiples of their
 * size, which follows the facets' own if it is given as zero. */
sp_bins sp_bins_new(sp_pool *pool, const sp_facets *facets, sp_xy cell, double margin);

/* The cell that holds a point, or the nearest one. */
size_t sp_bin_at(const sp_bins *bins, sp_xy point);

#endif
