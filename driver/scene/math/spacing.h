/* The space between the atoms of a list, and where a line may end among them. */
#ifndef SP_DRIVER_SCENE_MATH_SPACING_H
#define SP_DRIVER_SCENE_MATH_SPACING_H

#include "driver/scene/math/tree.h"

/* In ems. Scripts are set `tight`. */
double sp_math_spacing(sp_atom_class before, sp_atom_class after, bool tight);

/* Cuts a list after its first relation or binary operator, and returns the rest, or NULL if there
 * is none. The two parts, set side by side, look as the whole did. */
sp_atom *sp_math_cut_term(sp_pool *pool, sp_atom *list);

#endif
