/* The plot's objects on the stage: triangles, lines and points, before any camera sees them. */
#ifndef SP_DRIVER_SPACE_MODEL_H
#define SP_DRIVER_SPACE_MODEL_H

#include "driver/space/body.h"

typedef struct {
    sp_stage stage;
    sp_body *bodies;
    size_t count;
    double tolerance;          /* of the triangles, in points */
    sp_scale colors;           /* the heights of the colour map */
    sp_range color_positions;  /* its ends on the stage */
    const sp_palette *palette; /* that of the colour bar; NULL if nothing goes by height */
    bool flat;                 /* it is a map in a plane plot */
    bool embedded;             /* its faces are an image in a vector file */
} sp_model;

/* Cuts the objects up finely enough for a picture in which a unit of the stage is `scale` points.
 * A `flat` model has the surfaces alone. */
bool sp_model_build(const sp_canvas *canvas, const sp_job *job, const sp_stage *stage, double scale,
                    bool flat, sp_model *model);

/* Where a position on the stage's z axis lies on the colour map, from 0 to 1. */
static inline double sp_model_height(const sp_model *model, double position) {
    sp_range ends = model->color_positions;
    return (position - ends.low) / (ends.high - ends.low);
}

#endif
