/* The outline of a region of one colour in a vector file, grown so that no seam shows. */
#ifndef SP_DRIVER_SPACE_REGION_H
#define SP_DRIVER_SPACE_REGION_H

#include "driver/space/occlusion.h"
#include "protocol/mesh/polylines.h"

#include <cairo.h>

/* In points. Outlines are simplified to within SP_STRAY, and written to multiples of SP_GRID_STEP.
 */
#define SP_STRAY 0.09
#define SP_GRID_STEP 0.125

typedef struct {
    double distance; /* in points */
    /* If not NULL, the region grows only where its surface goes on or something nearer covers it,
     * so that silhouettes stay where they are. */
    sp_occlusion *within;
} sp_bleed;

/* Adds to the current path the region that these edges bound, once opposite ones have cancelled.
 * Their ends are x, y and depth. `pool` is for temporary use. */
void sp_trace_region(sp_pool *pool, cairo_t *cairo, const sp_segment *edges, size_t count,
                     sp_bleed bleed);

#endif
