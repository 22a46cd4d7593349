/* Surfaces as triangles and curves as polylines, in space. */
#ifndef SP_PROTOCOL_MESH_TESSELLATE_H
#define SP_PROTOCOL_MESH_TESSELLATE_H

#include "protocol/base/context.h"
#include "protocol/mesh/polylines.h"
#include "protocol/mesh/tessellation.h"
#include "protocol/nurbs/surface.h"

/* Makes the surface's triangles in the context's pool. They respect its trim loops and its
 * creases, and meet without cracks. Every vertex that the window has not cut is on the surface. */
bool sp_tessellate(sp_context *cx, const sp_surface *surface, const sp_tessellation *how,
                   sp_mesh *mesh);

/* Adds the curve's polylines. A plane curve lies at z = 0. */
bool sp_tessellate_curve(sp_context *cx, const sp_curve *curve, const sp_tessellation *how,
                         sp_polylines3 *polylines);

/* Adds the part of a segment that lies in the window, or all of it if that is NULL. */
void sp_add_clipped_segment(sp_pool *pool, const sp_box *window, const double *from,
                            const double *to, sp_polylines3 *polylines);

#endif
