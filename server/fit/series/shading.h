/* The translucent area between two graphs. */
#ifndef SP_SERVER_FIT_SERIES_SHADING_H
#define SP_SERVER_FIT_SERIES_SHADING_H

#include "protocol/plot/plot.h"
#include "server/fit/series/rows.h"

#define SP_BAND_OPACITY 0.25

/* The outline of `count` complete rows of x, low and high from `first` on, in the order of x. With
 * more than one step from row to row, the edges are rounded. */
sp_points sp_band_outline(sp_pool *pool, const sp_rows *rows, size_t first, size_t count,
                          size_t steps);

#endif
