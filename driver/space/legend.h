/* A model as the marks of a plane plot, for its legend and for thinning crowded lines. */
#ifndef SP_DRIVER_SPACE_LEGEND_H
#define SP_DRIVER_SPACE_LEGEND_H

#include "driver/scene/legend.h"
#include "driver/space/axes.h"
#include "driver/space/model.h"

/* Narrows the model's default pens where the camera crowds its lines or markers into `rect`. */
void sp_model_relieve(const sp_canvas *canvas, const sp_camera *camera, sp_rect rect,
                      sp_model *model);

/* The model's legend, measured to fit in `room`. */
sp_legend sp_model_legend(const sp_canvas *canvas, const sp_model *model, sp_xy room);

/* Puts it where the options say, or where it hides least of the objects, box and labels. False if
 * it hides much. */
bool sp_model_put_legend(const sp_canvas *canvas, const sp_model *model, const sp_camera *camera,
                         const sp_axes *axes, sp_rect within, sp_legend *legend);

#endif
