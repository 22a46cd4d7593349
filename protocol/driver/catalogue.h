/* Finding the drivers' programs. */
#ifndef SP_PROTOCOL_DRIVER_CATALOGUE_H
#define SP_PROTOCOL_DRIVER_CATALOGUE_H

#include "protocol/base/value.h"

/* Also the limit on the name of a format or an ability. */
#define SP_LONGEST_DRIVER_NAME 64

/* A driver that is started with these arguments finds its socket under this descriptor. */
#define SP_DRIVER_ARGUMENTS "--fd", "3"
#define SP_DRIVER_DESCRIPTOR 3

typedef struct {
    const char *name, *path;
} sp_driver_program;

typedef struct {
    sp_driver_program *programs; /* in the order of the search, each name once */
    size_t count;
} sp_catalogue;

/* The directories to search: those of SPLINEPLOT_DRIVER_PATH, then this program's own. */
sp_value sp_driver_directories(sp_pool *pool);

/* Finds the programs named splineplot-driver-NAME. Blocks. */
sp_catalogue sp_catalogue_read(sp_pool *pool, sp_value directories);

/* The path of the driver with this name, or NULL. */
const char *sp_catalogue_path(const sp_catalogue *catalogue, const char *name);

/* The driver that is tried first for a format: mostly the one of the same name. */
const char *sp_usual_driver(const char *format);

/* Whether text may be the name of a driver, a format or an ability. */
bool sp_is_driver_word(const char *text);

#endif
