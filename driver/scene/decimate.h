/* M4 decimation: reduces a polyline that is denser than the pixels to what can be seen. */
#ifndef SP_DRIVER_SCENE_DECIMATE_H
#define SP_DRIVER_SCENE_DECIMATE_H

#include "driver/scene/geometry.h"
#include "protocol/plot/plot.h"

/* Of each run of points within one column of this width, keeps the first, the highest, the lowest
 * and the last, so no peak is lost. Works in place. */
void sp_decimate_to_columns(sp_polyline *line, double column);

/* The same for rows of (x, y), as a copy. All that lies to either side of `seen` is one column. */
sp_points sp_decimate_rows(sp_pool *pool, sp_points rows, sp_range seen, double column);

#endif
