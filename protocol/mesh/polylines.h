/* Polylines in space: joined from loose segments, or traced on a mesh. */
#ifndef SP_PROTOCOL_MESH_POLYLINES_H
#define SP_PROTOCOL_MESH_POLYLINES_H

#include "protocol/mesh/mesh.h"

typedef struct {
    double from[3], to[3];
} sp_segment;

/* A closed polyline ends with its first point. */
typedef struct {
    double (*points)[3];
    size_t count;
} sp_polyline3;

/* Start zeroed. */
typedef struct {
    sp_polyline3 *items;
    size_t count;
} sp_polylines3;

/* Adds a segment, continuing the last polyline if it ends exactly there. */
void sp_polylines3_add(sp_pool *pool, sp_polylines3 *polylines, const sp_segment *segment);

/* Adds the segments joined head to tail, where they meet exactly. Two that run opposite ways
 * between the same points cancel, so the edges of a region's parts give the region's outline. */
void sp_stitch(sp_pool *pool, const sp_segment *segments, size_t count, sp_polylines3 *polylines);

/* For each of `count` rising levels, the lines on which a field of the vertices has that value
 * (marching triangles). */
sp_polylines3 *sp_mesh_isolines(sp_pool *pool, const sp_mesh *mesh, size_t field,
                                const double *levels, size_t count);

/* The edges that have a triangle on one side only. */
sp_polylines3 sp_mesh_outline(sp_pool *pool, const sp_mesh *mesh);

#endif
