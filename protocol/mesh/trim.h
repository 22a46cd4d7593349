/* The cells that a surface's trim loops pass through. Used within protocol/mesh. */
#ifndef SP_PROTOCOL_MESH_TRIM_H
#define SP_PROTOCOL_MESH_TRIM_H

#include "protocol/base/context.h"
#include "protocol/mesh/sampler.h"

/* Adds a grid line through each loop that would otherwise lie within one cell, and so be missed. */
void sp_rule_small_loops(sp_pool *pool, const sp_surface *surface, sp_grid_lines grid_lines[2]);

/* Adds triangles for what remains of each cell that a loop crosses. The mesh holds the grid's
 * vertices first, row by row. `*whole` says, at the place of each cell's first vertex in
 * the grid, whether all of the cell remains; those are left to the caller. */
bool sp_trim_cells(sp_context *cx, const sp_sampler *sampler, const sp_grid_lines grid_lines[2],
                   sp_mesh *mesh, const bool **whole);

#endif
