/* One legend and one colour bar for the panels that would have the same. */
#ifndef SP_DRIVER_PICTURE_SHARED_KEYS_H
#define SP_DRIVER_PICTURE_SHARED_KEYS_H

#include "driver/picture/tiles.h"
#include "driver/scene/colorbar.h"
#include "driver/scene/legend.h"

typedef struct {
    sp_marks marks;     /* of the series in the figure's legend; none if there is no such legend */
    sp_options legend;  /* the options of the first panel that has given up its own */
    const sp_tile *bar; /* the first of the tiles that share a colour bar, or NULL */
} sp_shared_keys;

/* Finds what is shared, and takes it out of the tiles' options. A legend with a place of its own
 * stays in the first panel that has it. */
sp_shared_keys sp_share_keys(const sp_canvas *canvas, sp_tiles *tiles);

#endif
