/* Rows with values that show as the colours or the sizes of their markers. */
#ifndef SP_SERVER_FIT_SERIES_VALUED_POINTS_H
#define SP_SERVER_FIT_SERIES_VALUED_POINTS_H

#include "server/fit/series/rows.h"
#include "server/fit/source.h"

/* Adds the rows as points with the source's "color_values" and "size_values". Rows that cannot be
 * shown are left out with a note. */
bool sp_add_valued_points(sp_context *cx, const sp_source *source, sp_rows rows);

#endif
