/* The plot's objects on the view box: triangles, lines and points, before any camera sees them. */
#ifndef SP_DRIVER_SPACE_MODEL_H
#define SP_DRIVER_SPACE_MODEL_H

#include "driver/scene/colorbar.h"
#include "driver/space/body.h"

typedef struct {
    sp_view_box view_box;
    sp_body *bodies;
    size_t count;
    double tolerance;         /* of the triangles, in points */
    sp_color_scale colors;    /* of its heights */
    sp_range color_positions; /* its ends on the view box */
    bool flat;                /* it is a map in a plane plot */
    bool embedded;            /* its faces are an image in a vector file */
} sp_model;

/* Where a position on the view box's z axis lies on the colour map, from 0 to 1. */
static inline double sp_model_height(const sp_model *model, double position) {
    sp_range ends = model->color_positions;
    return (position - ends.low) / (ends.high - ends.low);
}

#endif
