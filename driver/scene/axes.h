/* Drawing a frame that has been laid out. */
#ifndef SP_DRIVER_SCENE_AXES_H
#define SP_DRIVER_SCENE_AXES_H

#include "driver/scene/frame.h"

/* Draws the grid lines, if the options ask for them. They go under the data. */
void sp_frame_draw_grid(const sp_canvas *canvas, const sp_frame *frame);

/* Draws the axes, their labels and the title. */
void sp_frame_draw(const sp_canvas *canvas, const sp_frame *frame);

/* The right-hand axis is the y axis of a twin of the frame, mirrored. This is the room that it
 * needs. */
double sp_right_axis_room(const sp_frame *twin);

/* Draws it. */
void sp_right_axis_draw(const sp_canvas *canvas, const sp_frame *twin);

#endif
