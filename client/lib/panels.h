/* From the readings of a figure's panels to its one plot structure. */
#ifndef SP_CLIENT_LIB_PANELS_H
#define SP_CLIENT_LIB_PANELS_H

#include "client/read/reading.h"
#include "protocol/options/options.h"

typedef struct {
    sp_reading *items; /* each with its own plot options */
    size_t count;
    sp_value whole; /* what facets and subplots suggest for the figure; flags take its place */
} sp_panels;

/* Adds what was read for one panel, as several if its objects have facets or subplots. An object
 * that has none stands in each of those. */
bool sp_add_panels(sp_context *cx, sp_panels *panels, sp_reading reading);

/* Labels the panels and numbers their series. The result has all their objects, and as its `plot`
 * the top of the structure. A lone panel gives a plain plot. */
sp_reading sp_join_panels(sp_pool *pool, sp_panels *panels);

#endif
