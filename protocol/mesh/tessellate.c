#include "protocol/mesh/tessellate.h"

#include "protocol/mesh/grid_lines.h"
#include "protocol/mesh/trim.h"

#include <math.h>
#include <string.h>

/* Eight times the distance from the middle of a chord to the surface, by the normals' change. */
static double sag_of(const sp_vertex *a, const sp_vertex *b) {
    double sag = 0;
    for (size_t c = 0; c < 3; c++)
        sag += (b->at[c] - a->at[c]) * (b->normal[c] - a->normal[c]);
    return fabs(sag);
}

static void add_cell(sp_mesh *mesh, uint32_t first, uint32_t width) {
    uint32_t a = first, b = first + width, c = b + 1, d = a + 1;
    const sp_vertex *at = mesh->vertices;
    bool rising = sag_of(&at[a], &at[c]) <= sag_of(&at[b], &at[d]);
    sp_mesh_add_triangle(mesh, a, b, rising ? c : d);
    sp_mesh_add_triangle(mesh, rising ? a : b, c, d);
}

/* The two sides of a crease differ in their normals, but must not by rounding in their points. */
static void weld_creases(const sp_grid_lines grid_lines[2], sp_vertex *vertices) {
    size_t width = grid_lines[1].count;
    for (size_t i = grid_lines[0].count; i-- > 0;)
        for (size_t j = width; j-- > 0;) {
            sp_vertex *vertex = &vertices[i * width + j];
            size_t twin = grid_lines[0].items[i].before ? width : grid_lines[1].items[j].before;
            if (twin)
                memcpy(vertex->at, vertex[twin].at, sizeof vertex->at);
        }
}

static bool fill_grid(sp_context *cx, const sp_surface *surface, const sp_tessellation *how,
                      const sp_grid_lines grid_lines[2], sp_mesh *mesh) {
    size_t height = grid_lines[0].count, width = grid_lines[1].count;
    const sp_ruling *rows = grid_lines[0].items, *columns = grid_lines[1].items;
    sp_sampler sampler = {surface, how, true};
    sp_mesh_reserve(mesh, height * width, 2 * height * width);
    for (size_t i = 0; i < height; i += SP_ROWS_AT_ONCE) {
        sp_sample_rows(cx->pool, &sampler, rows + i, SP_MIN(SP_ROWS_AT_ONCE, height - i),
                       grid_lines[1], mesh->vertices + i * width);
        if (!sp_may_continue(cx))
            return false;
    }
    mesh->vertex_count = height * width;
    weld_creases(grid_lines, mesh->vertices);
    const bool *whole = NULL;
    if (surface->trim_count && !sp_trim_cells(cx, &sampler, grid_lines, mesh, &whole))
        return false;
    for (size_t i = 0; i + 1 < height; i++)
        for (size_t j = 0; rows[i].at < rows[i + 1].at && j + 1 < width; j++)
            if (columns[j].at < columns[j + 1].at && (!whole || whole[i * width + j]))
                add_cell(mesh, (uint32_t)(i * width + j), (uint32_t)width);
    return true;
}

bool sp_tessellate(sp_context *cx, const sp_surface *surface, const sp_tessellation *how,
                   sp_mesh *mesh) {
    *mesh = (sp_mesh){.pool = cx->pool};
    sp_pool *outer = sp_scratch_begin(cx);
    sp_grid_lines grid_lines[2];
    bool done = sp_choose_grid_lines(cx, surface, how, grid_lines);
    if (done && grid_lines[0].count) {
        mesh->shortfall = fmax(grid_lines[0].shortfall, grid_lines[1].shortfall);
        sp_rule_small_loops(cx->pool, surface, grid_lines);
        done = fill_grid(cx, surface, how, grid_lines, mesh);
    }
    sp_scratch_end(cx, outer);
    if (done && how->window)
        sp_mesh_clip(mesh, how->window);
    return done;
}
