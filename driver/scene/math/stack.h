/* A subscript and a superscript of ordinary text, one above the other. This needs no mathematics
 * font. */
#ifndef SP_DRIVER_SCENE_MATH_STACK_H
#define SP_DRIVER_SCENE_MATH_STACK_H

#include "driver/scene/markup.h"

#include <pango/pango.h>

/* Moves the second script of each pair back over the first, in a finished layout of the text. For
 * each run, `kerns` gains how far it has moved from the end of the one before. */
void sp_stack_scripts(PangoLayout *layout, const sp_marked_text *text, double *kerns);

#endif
