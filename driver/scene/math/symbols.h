/* The commands that stand for one character, a function or a space. */
#ifndef SP_DRIVER_SCENE_MATH_SYMBOLS_H
#define SP_DRIVER_SCENE_MATH_SYMBOLS_H

#include "driver/scene/math/tree.h"

/* Fills in the atom for a command, named without its backslash. False if it is none of these. */
bool sp_math_symbol(sp_pool *pool, const char *name, sp_atom *atom);

/* The atom for a character that is typed as itself. */
sp_atom sp_math_character(const char *character);

#endif
