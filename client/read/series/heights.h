/* A table in space: a matrix of heights, or x,y,z rows. */
#ifndef SP_CLIENT_READ_SERIES_HEIGHTS_H
#define SP_CLIENT_READ_SERIES_HEIGHTS_H

#include "client/read/source.h"

/* Adds a "matrix" or "surface_samples" object, as the options say or as the table looks. A guess is
 * reported as a warning. */
sp_table_use sp_table_heights;

/* Adds a "samples" object with x, y and z: a path or points in space. */
sp_table_use sp_table_space_rows;

#endif
