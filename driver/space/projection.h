/* A model as one camera sees it: its faces on the page, and what they hide. */
#ifndef SP_DRIVER_SPACE_PROJECTION_H
#define SP_DRIVER_SPACE_PROJECTION_H

#include "driver/space/camera.h"
#include "driver/space/model.h"
#include "driver/space/occlusion.h"

typedef struct {
    const sp_canvas *canvas;
    const sp_model *model;
    sp_camera camera;
    sp_facets facets;
    sp_occlusion occlusion; /* made when first needed */
} sp_projection;

/* Projects and lights the model's faces. Maps lie on the floor of the view box. */
sp_projection sp_projection_new(const sp_canvas *canvas, const sp_model *model,
                                const sp_camera *camera);

/* Paints the faces. */
void sp_projection_paint(const sp_projection *projection);

/* How much shows, from 0 to 1, of something of this radius (in points) at a point. */
double sp_projection_showing(sp_projection *projection, sp_seen point, double radius);

#endif
