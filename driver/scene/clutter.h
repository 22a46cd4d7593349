/* What a legend or a text would hide, for choosing its place. */
#ifndef SP_DRIVER_SCENE_CLUTTER_H
#define SP_DRIVER_SCENE_CLUTTER_H

#include "driver/scene/marks.h"

/* Whether they have more than an edge in common. */
bool sp_rects_overlap(sp_rect a, sp_rect b);

/* Roughly the length of line under the rectangle. A marker counts as a short stretch, and the
 * inside of an area, which tells nothing, as next to none. */
double sp_hidden_under(sp_pool *pool, sp_rect rect, const sp_marks *marks);

#endif
