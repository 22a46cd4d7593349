/* Formulas typeset by TeX's rules, with the measures of an OpenType MATH table. */
#ifndef SP_DRIVER_SCENE_MATH_LAYOUT_H
#define SP_DRIVER_SCENE_MATH_LAYOUT_H

#include "driver/scene/math/fonts.h"

/* A list in text style and in type of `size` ems. The box is in the fonts' pool. */
sp_math_box sp_math_layout(sp_math_fonts *fonts, const sp_atom *list, double size);

#endif
