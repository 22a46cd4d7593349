/* Points whose colours and sizes stand for values. */
#ifndef SP_DRIVER_SCENE_POINT_VALUES_H
#define SP_DRIVER_SCENE_POINT_VALUES_H

#include "driver/scene/marks.h"

/* The least and the greatest colour value that the job's scale can show; low > high if none. */
sp_range sp_color_values_extent(const sp_job *job);

/* The greatest of the job's size values, or 0. */
double sp_largest_size_value(const sp_job *job);

/* Gives the marks that have values their scales, and pens to suit. */
void sp_scale_point_values(const sp_canvas *canvas, const sp_job *job, sp_marks *marks);

/* Draws a placed mark's markers, by its values if it has any. */
void sp_draw_markers(const sp_canvas *canvas, const sp_mark *mark);

#endif
