/*
 * A whole plane plot, in these stages:
 *
 *   frame.c   measures the labels and places the frame;
 *   marks.c   places the objects in it, flattened to polylines;
 *   legend.c  finds the legend a place;
 *   axes.c    draws the grid and the axes, and pen.c the marks.
 */
#ifndef SP_DRIVER_SCENE_PLANE_H
#define SP_DRIVER_SCENE_PLANE_H

#include "driver/scene/frame.h"

/* What goes under the objects, such as a heat map. */
typedef struct {
    double right_room; /* kept free to the right of the frame, for a colour bar */
    void (*paint)(const sp_canvas *canvas, const sp_frame *frame, void *data);
    void *data;
} sp_backdrop;

/* The frame that the plot would have, and so the room that it needs around that. Draws nothing. */
sp_frame sp_plane_measure(const sp_canvas *canvas, const sp_job *job, double right_room);

/* Draws the job's plane objects on paper that has been painted, and returns the frame. `backdrop`
 * may be NULL. */
sp_frame sp_plane_draw(const sp_canvas *canvas, const sp_job *job, const sp_backdrop *backdrop);

/* False if an automatic legend would hide data wherever it stood. A panel cannot move it outside by
 * itself, since the figure has to make the room. */
bool sp_plane_has_room_for_legend(const sp_canvas *canvas, const sp_job *job);

#endif
