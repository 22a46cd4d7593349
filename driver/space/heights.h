/* What a model shows of height: its colour scale, its palettes and its contours. */
#ifndef SP_DRIVER_SPACE_HEIGHTS_H
#define SP_DRIVER_SPACE_HEIGHTS_H

#include "driver/space/model.h"

typedef struct {
    double position; /* on the view box */
    double value;
    const char *label;
} sp_level;

typedef struct {
    sp_level *items; /* by rising position */
    size_t count;
} sp_levels;

/* Sets the colour scale and the palettes of a model whose bodies are placed, and makes their
 * meshes ready for contours and bands. */
void sp_model_color(const sp_canvas *canvas, const sp_job *job, sp_model *model);

/* The heights of a body's contours. */
sp_levels sp_model_levels(sp_pool *pool, const sp_model *model, const sp_body *body);

/* Its contours, one set of polylines for each level. */
sp_polylines3 *sp_body_contours(sp_pool *pool, const sp_body *body, sp_levels levels);

#endif
