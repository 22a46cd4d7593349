/* From the view box to the page, and the light that moves with the eye. */
#ifndef SP_DRIVER_SPACE_CAMERA_H
#define SP_DRIVER_SPACE_CAMERA_H

#include "driver/scene/geometry.h"
#include "protocol/mesh/polylines.h"
#include "protocol/mesh/vector.h"
#include "protocol/options/options.h"

typedef struct {
    sp_vector right, up, eye; /* of unit length; the last points at the eye */
    sp_vector lamp, halfway;  /* towards the light, and between that and the eye */
    double nearness;          /* one over the eye's distance; 0 for a parallel projection */
    sp_xy centre;             /* where the origin lands */
    sp_xy scale;              /* points to a unit of the view box, across and up */
} sp_camera;

/* A point as it is seen. Planes stay planes in these coordinates, even in perspective. */
typedef struct {
    sp_xy at;
    double depth; /* rising towards the eye */
} sp_seen;

/* The camera of the options `orientation` and `perspective`, at scale 1. */
sp_camera sp_camera_of(sp_pool *pool, sp_options options);

/* One that looks straight down, with x to the right. */
sp_camera sp_camera_overhead(void);

/* Where a point of the view box lands. */
static inline sp_seen sp_project(const sp_camera *camera, const double *point) {
    sp_vector p = sp_vector_at(point);
    double depth = sp_dot(p, camera->eye), zoom = 1 / (1 - depth * camera->nearness);
    return (sp_seen){{camera->centre.x + camera->scale.x * zoom * sp_dot(p, camera->right),
                      camera->centre.y - camera->scale.y * zoom * sp_dot(p, camera->up)},
                     camera->scale.x * zoom * depth};
}

/* Where a polyline's points land. */
sp_polyline sp_project_polyline(sp_pool *pool, const sp_camera *camera,
                                const sp_polyline3 *polyline);

/* The rectangle around a box's picture. */
sp_rect sp_project_box(const sp_camera *camera, const sp_box *box);

/* The light on the side that a unit normal points to, and on the other: Blinn-Phong shading. */
void sp_light(const sp_camera *camera, const float normal[3], float light[2]);

#endif
