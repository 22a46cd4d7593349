/* A formula as one line of plain text, for where it cannot be typeset. */
#ifndef SP_DRIVER_SCENE_MATH_UNICODE_H
#define SP_DRIVER_SCENE_MATH_UNICODE_H

#include "driver/scene/math/tree.h"

#include <stdint.h>

/* The list in Unicode, such as √(x² + 1)/2. Accents are combining characters. */
const char *sp_math_unicode(sp_pool *pool, const sp_atom *list);

/* A character's superscript or subscript form; 0 if Unicode has none. */
uint32_t sp_script_character(uint32_t character, bool raised);

#endif
