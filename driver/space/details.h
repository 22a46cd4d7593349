/* What is drawn over a model's faces: the lines on its surfaces, its curves, markers and texts. */
#ifndef SP_DRIVER_SPACE_DETAILS_H
#define SP_DRIVER_SPACE_DETAILS_H

#include "driver/space/projection.h"

/* Draws all of those that show. */
void sp_details_draw(sp_projection *projection);

/* Whether a body is a flat contour plot in a model that also has a heat map. */
bool sp_lies_on_heat_map(const sp_model *model, const sp_body *body);

/* The pen for a body's contour at a position on the view box. */
sp_pen sp_contour_pen(const sp_canvas *canvas, const sp_model *model, const sp_body *body,
                      double position);

#endif
