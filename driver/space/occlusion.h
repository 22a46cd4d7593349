/* Occlusion: what the facets hide, asked point by point, for hidden-line removal. */
#ifndef SP_DRIVER_SPACE_OCCLUSION_H
#define SP_DRIVER_SPACE_OCCLUSION_H

#include "driver/space/bins.h"

typedef struct {
    sp_facets facets; /* nearest first, to within `slab` of depth */
    double slab;
    sp_bins bins;
    struct sp_extent *extents; /* one for each facet */
    const sp_facet *blocker;   /* the opaque one that last hid a point, or NULL */
} sp_occlusion;

/* The occlusion by these facets, whose corners and paints it shares. */
sp_occlusion sp_occlusion_new(sp_pool *pool, const sp_facets *facets);

/* How much of a point shows through the facets in front of it, from 0 to 1. A facet that passes
 * within `slack` of it is taken to carry it, and hides nothing. Quickest for points in a row. */
double sp_occlusion_showing(sp_occlusion *occlusion, sp_xy at, double depth, double slack);

#endif
