/*
 * A figure of several panels, in these stages:
 *
 *   tiles.c        gives each panel a job, a row and a column;
 *   shared_keys.c  takes the legends and colour bars that they share out of them;
 *   grid.c         measures their labels and lines their frames up;
 *   figure.c       draws each, and the title, letters, legend and colour bar around them.
 */
#ifndef SP_DRIVER_PICTURE_FIGURE_H
#define SP_DRIVER_PICTURE_FIGURE_H

#include "driver/picture/tiles.h"

/* Whether the job has panels, or options that only a figure heeds. */
bool sp_needs_figure(const sp_job *job);

/* Draws it on paper that has been painted, and returns its tiles. */
sp_tiles sp_figure_draw(const sp_canvas *canvas, const sp_job *job);

#endif
