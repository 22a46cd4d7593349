/* How data maps onto an axis, and onto the page. */
#ifndef SP_DRIVER_SCENE_SCALE_H
#define SP_DRIVER_SCENE_SCALE_H

#include "driver/runtime/runtime.h"
#include "driver/scene/geometry.h"

typedef struct {
    sp_range range; /* in data units, from the axis's start to its end */
    bool log, date;
    sp_range span; /* the range, or its log10 */
} sp_scale;

/* A view and its rectangle on the page, in points. */
typedef struct {
    sp_rect rect;
    sp_scale scale[2]; /* from the left, and from the bottom */
} sp_viewport;

/* A scale whose span is not empty, even if the range is too narrow for that. */
sp_scale sp_scale_new(sp_range range, bool log, bool date);

/* Whether the options of this render change the view that the plot was stored with. */
bool sp_job_changes_view(const sp_job *job);

/* The ranges that a job shows. */
sp_box sp_job_view(const sp_job *job);

/* The scale of axis 0, 1 or 2 of that view. */
sp_scale sp_scale_of(const sp_job *job, const sp_box *view, size_t axis);

/* Where a value lies: 0 at the start of the axis, 1 at its end. Always finite; what is not above
 * zero lies very far out on a logarithmic axis. */
double sp_scale_fraction(const sp_scale *scale, double value, bool stored_as_log);

/* The value there, in data units. */
double sp_scale_value(const sp_scale *scale, double fraction);

/* Where a value lands along axis 0 or 1 of the page. */
double sp_viewport_along(const sp_viewport *viewport, size_t axis, double value,
                         bool stored_as_log);

/* The data at a point of the page. */
sp_xy sp_viewport_data(const sp_viewport *viewport, sp_xy at);

/* The job for the objects on the left axis, or for those on the right as if on the left. */
sp_job sp_axis_job(sp_pool *pool, const sp_job *job, bool y2);

#endif
