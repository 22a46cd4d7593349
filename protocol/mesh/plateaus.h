/*
 * Heights for the contours of a table. Rounding turns a gentle slope into plateaus, and a level on
 * one has no line of its own: it would follow the ripples of the fit. So such a plateau is tilted
 * back into a slope from its lower rim to its higher one, and the level crosses it midway.
 */
#ifndef SP_PROTOCOL_MESH_PLATEAUS_H
#define SP_PROTOCOL_MESH_PLATEAUS_H

#include "protocol/mesh/mesh.h"
#include "protocol/mesh/tessellation.h"
#include "protocol/nurbs/surface.h"

/* The heights of the mesh's vertices with the plateaus on `count` rising levels tilted, or NULL if
 * there are none. The surface is a graph with the table's values at its knots, and `how` has placed
 * the mesh. No value moves by more than half the table's smallest step, nor past another level. */
const double *sp_tilt_plateaus(sp_pool *pool, const sp_surface *surface, const sp_tessellation *how,
                               const sp_mesh *mesh, const double *levels, size_t count);

#endif
