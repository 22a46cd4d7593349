/* Glyphs that grow: delimiters, radical signs, large operators and wide accents. */
#ifndef SP_DRIVER_SCENE_MATH_STRETCH_H
#define SP_DRIVER_SCENE_MATH_STRETCH_H

#include "driver/scene/math/fonts.h"

/* The smallest form of a character, in type of `size`, that is at least `length` ems tall, or if
 * not `upright` the largest that is at most so wide. Past the font's variants it is assembled from
 * parts, if the font has those. */
sp_math_box sp_math_stretch(sp_math_fonts *fonts, const char *character, double size, double length,
                            bool upright);

#endif
