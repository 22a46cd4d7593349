/* The lines of a flat contour plot, with their heights written in them. */
#ifndef SP_DRIVER_SPACE_CONTOURS_H
#define SP_DRIVER_SPACE_CONTOURS_H

#include "driver/space/projection.h"

/* Draws a body's contours as the sight's camera sees them. Labels stay inside `frame`. */
void sp_contours_draw(const sp_projection *projection, const sp_body *body, sp_rect frame);

#endif
