/* Unicode's mathematical alphanumeric symbols. */
#ifndef SP_DRIVER_SCENE_MATH_ALPHABET_H
#define SP_DRIVER_SCENE_MATH_ALPHABET_H

#include "driver/scene/math/tree.h"

#include <stdint.h>

/* The alphabet that a character is set in, when `alphabet` is asked for. Never the usual one. */
sp_alphabet sp_alphabet_of(uint32_t character, sp_alphabet alphabet);

/* The character's form in that alphabet, or itself if it has none. */
uint32_t sp_alphabet_letter(uint32_t character, sp_alphabet alphabet);

#endif
