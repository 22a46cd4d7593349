/* A mesh cut along its contours. */
#ifndef SP_PROTOCOL_MESH_TERRACES_H
#define SP_PROTOCOL_MESH_TERRACES_H

#include "protocol/mesh/mesh.h"

/* Cuts the triangles at `count` rising levels of z, and replaces each z by the number of levels
 * that its triangle lies above. Returns false, and leaves the mesh as it is, if that takes more
 * than `most` cuts. */
bool sp_mesh_terrace(sp_mesh *mesh, const double *levels, size_t count, size_t most);

#endif
