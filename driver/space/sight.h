/* A model as one camera sees it: its faces on the page, and what they hide. */
#ifndef SP_DRIVER_SPACE_SIGHT_H
#define SP_DRIVER_SPACE_SIGHT_H

#include "driver/space/camera.h"
#include "driver/space/model.h"
#include "driver/space/screen.h"

typedef struct {
    const sp_canvas *canvas;
    const sp_model *model;
    sp_camera camera;
    sp_facets facets;
    sp_screen screen; /* made when first needed */
} sp_sight;

/* Projects and lights the model's faces. Maps lie on the floor of the stage. */
sp_sight sp_sight_new(const sp_canvas *canvas, const sp_model *model, const sp_camera *camera);

/* Paints the faces. */
void sp_sight_paint(const sp_sight *sight);

/* How much shows, from 0 to 1, of something of this radius (in points) at a point. */
double sp_sight_showing(sp_sight *sight, sp_seen point, double radius);

#endif
