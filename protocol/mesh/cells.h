/* A surface as level cells, one around each pair of knots: for an interpolant, its grid of data. */
#ifndef SP_PROTOCOL_MESH_CELLS_H
#define SP_PROTOCOL_MESH_CELLS_H

#include "protocol/mesh/mesh.h"
#include "protocol/mesh/tessellation.h"
#include "protocol/nurbs/surface.h"

/* The parameters that the cells cover in a direction. The outer ones reach beyond the domain, as
 * far as they do inwards. */
sp_range sp_cells_extent(sp_pool *pool, const sp_surface *surface, size_t direction);

/* Makes the cells of a graph z(x, y), but for those that the trim leaves out. Of `how`, only the
 * window and the placing count. False, with no mesh made, if more than `most` are in the window. */
bool sp_mesh_cells(sp_pool *pool, const sp_surface *surface, const sp_tessellation *how,
                   size_t most, sp_mesh *mesh);

#endif
