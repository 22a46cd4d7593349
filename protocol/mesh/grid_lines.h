/*
 * Where a surface is cut. Every cut runs right across the parameter plane, so the cells meet
 * corner to corner and no crack can open. Used within protocol/mesh.
 */
#ifndef SP_PROTOCOL_MESH_GRID_LINES_H
#define SP_PROTOCOL_MESH_GRID_LINES_H

#include "protocol/base/context.h"
#include "protocol/mesh/sampler.h"

/* Chooses the grid lines of u and of v: at least two of each, or none if nothing is in the window.
 */
bool sp_choose_grid_lines(sp_context *cx, const sp_surface *surface, const sp_tessellation *how,
                          sp_grid_lines grid_lines[2]);

#endif
