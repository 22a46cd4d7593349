/* The translucent area between two graphs. */
#ifndef SP_SERVER_FIT_SERIES_SHADING_H
#define SP_SERVER_FIT_SERIES_SHADING_H

#include "protocol/plot/plot.h"
#include "server/fit/series/rows.h"

#define SP_BAND_OPACITY 0.25

/* The straight-edged outline of `count` complete rows of x, low and high from `first` on, in the
 * order of x. */
sp_points sp_band_polygon(sp_pool *pool, const sp_rows *rows, size_t first, size_t count);

/* `model` as the band of protocol/plot/band.h between two plane curves, which run from left to
 * right and whose inner knots all stand as often as their degree. The knots are overwritten. */
sp_object sp_band_between(sp_pool *pool, sp_object model, sp_curve low, sp_curve high);

#endif
