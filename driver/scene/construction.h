/* How curves are built: control polygons, knots and curvature combs, for those whose style asks. */
#ifndef SP_DRIVER_SCENE_CONSTRUCTION_H
#define SP_DRIVER_SCENE_CONSTRUCTION_H

#include "driver/scene/pen.h"
#include "driver/scene/scale.h"

typedef struct {
    /* Where a point in an object's stored coordinates lands on the page. */
    sp_xy (*place)(const void *view, const sp_object *object, const double *point);
    const void *view;
    sp_rect clip;
} sp_page_mapping;

/* Draws them over the job's curves. All combs share one scale, so they can be compared. */
void sp_draw_construction(const sp_canvas *canvas, const sp_job *job,
                          const sp_page_mapping *projection);

/* The same in a plane plot. */
void sp_draw_plane_construction(const sp_canvas *canvas, const sp_job *job,
                                const sp_viewport *viewport);

#endif
