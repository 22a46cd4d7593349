/* The three axes of the view box: which edges carry them, and where their labels stand. */
#ifndef SP_DRIVER_SPACE_AXES_H
#define SP_DRIVER_SPACE_AXES_H

#include "driver/scene/text.h"
#include "driver/space/camera.h"
#include "driver/space/view_box.h"

/* A text with its centre on the page. */
typedef struct {
    sp_text text;
    sp_xy at;
    double angle;
} sp_placed_text;

typedef struct {
    bool shown;        /* not if it is seen end on */
    double through[3]; /* a point of its line, on the view box */
    sp_xy outwards;    /* at right angles to it on the page, towards its labels */
    sp_xy tick;        /* the direction of its ticks */
    sp_ticks ticks;
    sp_placed_text *labels; /* one for each tick; those with no room have no text */
    sp_placed_text title;
} sp_space_axis;

typedef struct {
    const sp_view_box *view_box;
    bool boxed, central, gridded; /* it has walls; its axes meet at the origin */
    sp_space_axis axis[3];
} sp_axes;

/* Chooses the edges and the ticks, and sets the camera's scale and centre so that the view box and
 * its labels fill `area` but for `right_room` beside them. Gives the rectangle that they cover.
 * Under the option `fixed_scale`, none of those depends on the orientation. */
sp_axes sp_axes_layout(const sp_canvas *canvas, const sp_job *job, const sp_view_box *view_box,
                       sp_rect area, double right_room, sp_camera *camera, sp_rect *covered);

/* Sets the camera's scale and centre so that the view box alone fills `area`. */
void sp_fit_view_box(const sp_view_box *view_box, sp_rect area, sp_camera *camera);

/* Positive if the outside of the view box's low (-1) or high (1) face on an axis is turned to the
 * eye, negative if its inside is, and 0 if it is seen edge on. */
int sp_face_turned(const sp_view_box *view_box, const sp_camera *camera, size_t axis, double side);

/* The point of an axis at a position on it. */
sp_seen sp_axis_point(const sp_axes *axes, const sp_camera *camera, size_t axis, double position);

/* The position of one of an axis's ticks. */
double sp_tick_position(const sp_axes *axes, size_t axis, size_t tick);

/* The length of ticks, in units of the font size. */
#define SP_SPACE_TICK 0.4

#endif
