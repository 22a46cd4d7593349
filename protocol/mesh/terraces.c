#include "protocol/mesh/terraces.h"

#include "protocol/base/number.h"

typedef struct {
    sp_mesh *mesh;
    const double *levels;
    uint32_t *bands; /* of the vertices that the mesh had at first */
} cutter;

static uint32_t lowest_band(const cutter *c, sp_triangle t) {
    return SP_MIN(c->bands[t.corner[0]], SP_MIN(c->bands[t.corner[1]], c->bands[t.corner[2]]));
}

static uint32_t highest_band(const cutter *c, sp_triangle t) {
    return SP_MAX(c->bands[t.corner[0]], SP_MAX(c->bands[t.corner[1]], c->bands[t.corner[2]]));
}

/* Reckoned from the lower end, so that both triangles at an edge get the very same point. */
static uint32_t add_crossing(const cutter *c, uint32_t a, uint32_t b, uint32_t level,
                             uint32_t band) {
    bool rising = c->bands[a] < c->bands[b];
    sp_vertex crossing = c->mesh->vertices[rising ? a : b],
              upper = c->mesh->vertices[rising ? b : a];
    double t = (c->levels[level] - crossing.at[2]) / (upper.at[2] - crossing.at[2]);
    for (size_t field = 0; field < SP_FIELDS; field++)
        crossing.at[field] += t * (upper.at[field] - crossing.at[field]);
    crossing.at[2] = band;
    return sp_mesh_add_vertex(c->mesh, crossing);
}

/* The part of a triangle in one band is convex, with up to five corners. */
static void add_part(const cutter *c, sp_triangle whole, uint32_t band) {
    uint32_t corners[9];
    size_t count = 0;
    for (size_t k = 0; k < 3; k++) {
        uint32_t a = whole.corner[k], b = whole.corner[(k + 1) % 3], from = c->bands[a],
                 to = c->bands[b];
        if (from == band)
            corners[count++] = a;
        if (from == to || band < SP_MIN(from, to) || band > SP_MAX(from, to))
            continue;
        if (from != band)
            corners[count++] = add_crossing(c, a, b, from < to ? band - 1 : band, band);
        if (to != band)
            corners[count++] = add_crossing(c, a, b, from < to ? band : band - 1, band);
    }
    for (size_t k = 2; k < count; k++)
        sp_mesh_add_triangle(c->mesh, corners[0], corners[k - 1], corners[k]);
}

static void cut_triangles(const cutter *c) {
    sp_mesh *mesh = c->mesh;
    size_t vertex_count = mesh->vertex_count;
    /* The last triangle, which is whole or a finished part, takes the place of one that is cut. */
    for (size_t i = mesh->triangle_count; i-- > 0;) {
        sp_triangle whole = mesh->triangles[i];
        uint32_t first = lowest_band(c, whole), last = highest_band(c, whole);
        if (first == last)
            continue;
        mesh->triangles[i] = mesh->triangles[--mesh->triangle_count];
        for (uint32_t band = first; band <= last; band++)
            add_part(c, whole, band);
    }
    for (size_t i = 0; i < vertex_count; i++)
        mesh->vertices[i].at[2] = c->bands[i];
}

bool sp_mesh_terrace(sp_mesh *mesh, const double *levels, size_t count, size_t most) {
    sp_pool *scratch = sp_pool_child(mesh->pool);
    cutter c = {mesh, levels, SP_NEW(scratch, uint32_t, mesh->vertex_count)};
    size_t cuts = 0;
    for (size_t i = 0; i < mesh->vertex_count; i++)
        c.bands[i] = (uint32_t)sp_count_up_to(levels, count, mesh->vertices[i].at[2]);
    for (size_t i = 0; i < mesh->triangle_count; i++)
        cuts += highest_band(&c, mesh->triangles[i]) - lowest_band(&c, mesh->triangles[i]);
    if (cuts <= most)
        cut_triangles(&c);
    sp_pool_free(scratch);
    return cuts <= most;
}
