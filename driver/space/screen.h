/* What the facets hide, asked point by point. */
#ifndef SP_DRIVER_SPACE_SCREEN_H
#define SP_DRIVER_SPACE_SCREEN_H

#include "driver/space/bins.h"

typedef struct {
    sp_facets facets; /* nearest first, to within `slab` of depth */
    double slab;
    sp_bins bins;
    struct sp_extent *extents; /* one for each facet */
    const sp_facet *blocker;   /* the opaque one that last hid a point, or NULL */
} sp_screen;

/* The screen of these facets, whose corners and paints it shares. */
sp_screen sp_screen_new(sp_pool *pool, const sp_facets *facets);

/* How much of a point shows through the facets in front of it, from 0 to 1. A facet that passes
 * within `slack` of it is taken to carry it, and hides nothing. Quickest for points in a row. */
double sp_screen_showing(sp_screen *screen, sp_xy at, double depth, double slack);

#endif
