/* From a plot's objects to their model. */
#ifndef SP_DRIVER_SPACE_MODEL_BUILD_H
#define SP_DRIVER_SPACE_MODEL_BUILD_H

#include "driver/space/model.h"

/* Cuts the objects up finely enough for a picture in which a unit of the view box is `scale`
 * points. A `flat` model has the surfaces alone. */
bool sp_model_build(const sp_canvas *canvas, const sp_job *job, const sp_view_box *view_box,
                    double scale, bool flat, sp_model *model);

#endif
