/* From a table's columns to objects of the plot structure. */
#ifndef SP_CLIENT_READ_SERIES_OBJECTS_H
#define SP_CLIENT_READ_SERIES_OBJECTS_H

#include "client/read/source.h"

/* One "samples" object for each y column and each value of --by, with its error bars and band. */
sp_table_use sp_table_objects;

#endif
