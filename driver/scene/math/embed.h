/* Formulas within a Pango layout, which breaks and aligns lines as if each were one letter. */
#ifndef SP_DRIVER_SCENE_MATH_EMBED_H
#define SP_DRIVER_SCENE_MATH_EMBED_H

#include "driver/scene/math/box.h"

/* Has the context's layouts draw the formulas in them. */
void sp_math_embed_in(PangoContext *context);

/* An attribute that puts a copy of the box in the place of a character, in type of size `em`. */
PangoAttribute *sp_math_attribute(const sp_math_box *box, double em);

#endif
