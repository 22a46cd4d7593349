/* Rows of angle and radius. They are fitted as they stand and then bent round the origin, so that
 * what joins two rows follows the angle. */
#ifndef SP_SERVER_FIT_SERIES_POLAR_H
#define SP_SERVER_FIT_SERIES_POLAR_H

#include "server/fit/source.h"

/* Sends the plot's objects from `first` on through the option "map", and then, under polar axes,
 * from angle and radius to x and y. */
bool sp_map_rows(sp_context *cx, const sp_source *source, size_t first);

#endif
