/* The view as a box about the origin, whose longest side is 1. Everything is placed in it first. */
#ifndef SP_DRIVER_SPACE_VIEW_BOX_H
#define SP_DRIVER_SPACE_VIEW_BOX_H

#include "driver/scene/ticks.h"

typedef struct {
    sp_scale scales[3];
    double size[3];
} sp_view_box;

/* One object's way on to the view box, for sp_view_box_place(). */
typedef struct {
    const sp_view_box *view_box;
    const sp_object *object;
} sp_placing;

/* The job's view, in the proportions that its `scaling` and its objects call for. */
sp_view_box sp_view_box_of(const sp_job *job);

/* The box, grown by `margin` on every side. */
sp_box sp_view_box_box(const sp_view_box *view_box, double margin);

/* Where a value, in data units, lies on an axis of the view box; and the reverse. */
double sp_view_box_position(const sp_view_box *view_box, size_t axis, double value);
double sp_view_box_value(const sp_view_box *view_box, size_t axis, double position);

/* The `place` of an sp_tessellation whose `view` is an sp_placing. */
void sp_view_box_place(const void *placing, double point[3], double stretch[3]);

#endif
