/* A band with curved edges: one closed nurbs in the style fill, whose report names the method
 * "band". It is an area beside a curve, and not itself a curve to evaluate, coarsen or restyle. */
#ifndef SP_PROTOCOL_PLOT_BAND_H
#define SP_PROTOCOL_PLOT_BAND_H

#include "protocol/plot/plot.h"

/* Whether an object is such an outline. */
bool sp_is_band(const sp_object *object);

/* A band as a dense polygon in the same stored coordinates; any other object as it is. */
sp_object sp_band_as_polygon(sp_pool *pool, const sp_object *object);

/* The plot with all its bands as polygons, for what can fill no curve. */
sp_plot *sp_with_polygon_bands(sp_pool *pool, const sp_plot *plot);

#endif
