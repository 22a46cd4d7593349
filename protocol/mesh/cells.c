#include "protocol/mesh/cells.h"

#include <math.h>

/* The cells along one direction. */
typedef struct {
    size_t count;
    double *centres;
    double *edges; /* one more */
} row;

static row row_along(sp_pool *pool, const sp_surface *surface, size_t direction) {
    size_t last = surface->count[direction];
    const double *knots = surface->knots[direction];
    row r = {0, SP_NEW(pool, double, last + 1), SP_NEW(pool, double, last + 2)};
    for (size_t k = surface->degree[direction]; k <= last; k++)
        if (k == last || knots[k] < knots[k + 1])
            r.centres[r.count++] = knots[k];
    for (size_t i = 1; i < r.count; i++)
        r.edges[i] = (r.centres[i - 1] + r.centres[i]) / 2;
    r.edges[0] = 2 * r.centres[0] - r.edges[1];
    r.edges[r.count] = 2 * r.centres[r.count - 1] - r.edges[r.count - 1];
    return r;
}

sp_range sp_cells_extent(sp_pool *pool, const sp_surface *surface, size_t direction) {
    row r = row_along(pool, surface, direction);
    return (sp_range){r.edges[0], r.edges[r.count]};
}

static double placed(const sp_tessellation *how, size_t axis, double value) {
    double point[3] = {value, value, value}, stretch[3];
    if (how->place)
        how->place(how->view, point, stretch);
    return point[axis];
}

static bool is_outside(const row *r, size_t i, sp_range window) {
    return fmax(r->edges[i], r->edges[i + 1]) < window.low ||
           fmin(r->edges[i], r->edges[i + 1]) > window.high;
}

/* Those in the window, with their edges placed. */
static row row_in_view(sp_pool *pool, const sp_surface *surface, const sp_tessellation *how,
                       size_t direction) {
    row r = row_along(pool, surface, direction);
    for (size_t i = 0; i <= r.count; i++)
        r.edges[i] = placed(how, direction, r.edges[i]);
    while (how->window && r.count && is_outside(&r, 0, how->window->axis[direction]))
        r = (row){r.count - 1, r.centres + 1, r.edges + 1};
    while (how->window && r.count && is_outside(&r, r.count - 1, how->window->axis[direction]))
        r.count--;
    return r;
}

static double nudge_of(const sp_surface *surface, size_t direction) {
    sp_range domain = sp_surface_domain(surface, direction);
    return 1e-3 * sp_width(domain) / (double)surface->count[direction];
}

/* A hole's edge runs through the values around it, so a value counts if any surface touches it. */
static bool is_kept(const sp_surface *surface, const sp_trim_line beside[2], double v) {
    static const double slopes[] = {0.2, -0.2, 5, -5};
    for (size_t k = 0; k < 2 * SP_COUNT(slopes); k++)
        if (sp_trim_line_contains(surface, &beside[k % 2],
                                  v + slopes[k / 2] * nudge_of(surface, 1)))
            return true;
    return false;
}

static void add_cell(sp_mesh *mesh, const double x[2], const double y[2], double z) {
    uint32_t first = (uint32_t)mesh->vertex_count;
    for (size_t k = 0; k < 4; k++)
        sp_mesh_add_vertex(mesh, (sp_vertex){{x[k == 1 || k == 2], y[k / 2], z}, {0, 0, 1}});
    sp_mesh_add_triangle(mesh, first, first + 1, first + 2);
    sp_mesh_add_triangle(mesh, first, first + 2, first + 3);
}

bool sp_mesh_cells(sp_pool *pool, const sp_surface *surface, const sp_tessellation *how,
                   size_t most, sp_mesh *mesh) {
    row u = row_in_view(pool, surface, how, 0), v = row_in_view(pool, surface, how, 1);
    size_t count = u.count * v.count;
    if (count > most)
        return false;
    *mesh = (sp_mesh){.pool = pool};
    if (count == 0)
        return true;
    double *points = SP_NEW(pool, double, 3 * count);
    sp_surface_grid(pool, surface, u.centres, u.count, v.centres, v.count, points, NULL, NULL);
    sp_mesh_reserve(mesh, 4 * count, 2 * count);
    for (size_t i = 0; i < u.count; i++) {
        sp_trim_line beside[2];
        for (size_t k = 0; k < 2; k++)
            sp_trim_line_at(surface, u.centres[i] + (k ? 1 : -1) * nudge_of(surface, 0),
                            &beside[k]);
        for (size_t j = 0; j < v.count; j++)
            if (!surface->trim_count || is_kept(surface, beside, v.centres[j]))
                add_cell(mesh, u.edges + i, v.edges + j,
                         placed(how, 2, points[3 * (i * v.count + j) + 2]));
    }
    if (how->window)
        sp_mesh_clip(mesh, how->window);
    return true;
}
