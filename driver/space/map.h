/* Surfaces seen from above in a plane plot's frame: contour plots and heat maps. */
#ifndef SP_DRIVER_SPACE_MAP_H
#define SP_DRIVER_SPACE_MAP_H

#include "driver/scene/canvas.h"
#include "driver/scene/frame.h"
#include "driver/scene/scale.h"

/* Whether the plot has surfaces, and all of them have the style of a map. */
bool sp_is_map_plot(const sp_canvas *canvas, const sp_job *job);

/* Draws such a plot and gives its viewport. Other objects lie over the maps, without their z. */
sp_viewport sp_map_draw(const sp_canvas *canvas, const sp_job *job);

/* As sp_plane_measure(), without cutting the surfaces up. */
sp_frame sp_map_measure(const sp_canvas *canvas, const sp_job *job);

#endif
