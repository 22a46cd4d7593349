/* Facets in a vector file: regions of one colour each, painted from the back. */
#ifndef SP_DRIVER_SPACE_BANDS_H
#define SP_DRIVER_SPACE_BANDS_H

#include "driver/scene/canvas.h"
#include "driver/space/facets.h"

/* Paints them over what the canvas holds, with light in steps of about `light_step`. */
void sp_bands_paint(const sp_canvas *canvas, const sp_facets *facets, double light_step);

#endif
