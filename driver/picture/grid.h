/* Frames in rows and columns, lined up whatever their labels need. */
#ifndef SP_DRIVER_PICTURE_GRID_H
#define SP_DRIVER_PICTURE_GRID_H

#include "driver/picture/tiles.h"

/* Pins the frame of every tile within an area, and sets its cell. `head` is the room that each
 * needs above it for its letter. False if the labels leave the frames too little room in type of
 * this size. */
bool sp_lay_out_grid(const sp_canvas *canvas, sp_tiles *tiles, sp_rect area, double head);

/* The rectangle around the frames of all tiles but the insets. */
sp_rect sp_grid_frames(const sp_tiles *tiles);

#endif
