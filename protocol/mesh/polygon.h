/* Triangulation of polygons, by ear clipping. */
#ifndef SP_PROTOCOL_MESH_POLYGON_H
#define SP_PROTOCOL_MESH_POLYGON_H

#include "protocol/base/context.h"
#include "protocol/mesh/mesh.h"

/* A corner of a polygon: a vertex of the mesh, and where it lies in some plane. */
typedef struct {
    double at[2];
    uint32_t vertex;
} sp_plane_corner;

/* Adds triangles that fill a polygon, which is anticlockwise in its plane and need not be convex.
 * The corners are used up. One that crosses itself is filled somehow. */
bool sp_mesh_fill(sp_context *cx, sp_mesh *mesh, sp_plane_corner *corners, size_t count);

/* Adds a polygon of `count` points (x, y, z) with vertices of its own and one normal. */
bool sp_mesh_add_polygon(sp_context *cx, sp_mesh *mesh, const double *points, size_t count);

#endif
