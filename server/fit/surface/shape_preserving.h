/* C1 bicubics through a grid of heights that keep its shape. They cover its missing nodes too. */
#ifndef SP_SERVER_FIT_SURFACE_SHAPE_PRESERVING_H
#define SP_SERVER_FIT_SURFACE_SHAPE_PRESERVING_H

#include "server/fit/surface/net.h"

/* The default, which invents no peaks and no pits. Each cell stays between the lowest and the
 * highest of the nodes around it, so level ground stays level beside a cliff. */
sp_net sp_bounded_net(sp_pool *pool, const sp_grid *grid);

/* One that stays on or above a level. Refuses heights that do not. */
bool sp_net_above(sp_context *cx, const sp_grid *grid, double level, sp_net *net);

/* One that never turns back along x or along y. Refuses heights that do. */
bool sp_monotone_net(sp_context *cx, const sp_grid *grid, sp_net *net);

#endif
