/* Drawing the view box itself: walls and grid behind everything, axes and labels in front. */
#ifndef SP_DRIVER_SPACE_AXES_DRAW_H
#define SP_DRIVER_SPACE_AXES_DRAW_H

#include "driver/space/axes.h"
#include "driver/space/projection.h"

/* Draws the walls that lie behind the objects, and the grid on them. */
void sp_space_draw_walls(const sp_canvas *canvas, const sp_axes *axes, const sp_camera *camera);

/* Draws the axes, their ticks and their labels. Surfaces may hide those through the origin. */
void sp_space_draw_axes(sp_projection *projection, const sp_axes *axes);

#endif
