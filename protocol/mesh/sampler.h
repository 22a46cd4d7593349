/* Vertices of a surface. Used within protocol/mesh. */
#ifndef SP_PROTOCOL_MESH_SAMPLER_H
#define SP_PROTOCOL_MESH_SAMPLER_H

#include "protocol/mesh/mesh.h"
#include "protocol/mesh/tessellation.h"
#include "protocol/nurbs/surface.h"

/* A line of constant parameter. A crease has two, each with the normals of its own side. */
typedef struct {
    double at;
    bool before; /* it is the first of a crease's two */
} sp_ruling;

typedef struct {
    sp_ruling *items; /* rising */
    size_t count;
    double shortfall; /* as in sp_mesh */
} sp_grid_lines;

typedef struct {
    const sp_surface *surface;
    const sp_tessellation *how;
    bool normals; /* without them it is quicker */
} sp_sampler;

/* How many rows to sample at a time, for speed in little memory. */
#define SP_ROWS_AT_ONCE 12

/* The vertices, row by row, where `count` grid lines of u meet those of v. `pool` is for temporary
 * use. */
void sp_sample_rows(sp_pool *pool, const sp_sampler *sampler, const sp_ruling *rows, size_t count,
                    sp_grid_lines columns, sp_vertex *vertices);

/* The vertex where two grid lines meet. */
sp_vertex sp_sample_vertex(const sp_sampler *sampler, sp_ruling u, sp_ruling v);

#endif
