/* Depth sort for the painter's algorithm: the order of facets where there is no depth buffer. */
#ifndef SP_DRIVER_SPACE_DEPTH_SORT_H
#define SP_DRIVER_SPACE_DEPTH_SORT_H

#include "driver/space/facets.h"

/* Drops the facets that are wholly hidden and splits those that cross. Gives each of those that
 * remain a layer, from 0 at the front: facets of one layer do not overlap, and painting the layers
 * from the back shows what the eye would see. Opaque paint may spread by `bleed` beyond a facet.
 * NULL if the work was stopped. */
const uint32_t *sp_depth_sort(sp_context *cx, sp_facets *facets, double bleed);

#endif
