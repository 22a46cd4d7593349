/*
 * Plots in three dimensions, in these stages:
 *
 *   view_box.c     scales the view to a box;
 *   model_build.c  cuts the objects into triangles and lines;
 *   axes.c         fits the box and its labels into the area, which sets the camera;
 *   projection.c   projects and lights the faces;
 *   raster.c       paints them through a depth buffer, or bands.c as shapes after a depth sort;
 *   details.c      draws the lines, markers and text that they do not hide.
 */
#ifndef SP_DRIVER_SPACE_SPACE_H
#define SP_DRIVER_SPACE_SPACE_H

#include "driver/scene/canvas.h"
#include "driver/scene/scale.h"

/* Draws the job's plot on the canvas's paper: in space, or flat if its surfaces are all maps. A
 * failure is left as the error of the canvas's context. Gives a flat plot's viewport, or zero. */
sp_viewport sp_space_draw(const sp_canvas *canvas, const sp_job *job);

#endif
