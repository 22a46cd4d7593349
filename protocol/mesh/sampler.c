#include "protocol/mesh/sampler.h"

#include "protocol/mesh/vector.h"

static double own_side(sp_ruling ruling) {
    return ruling.before ? nextafter(ruling.at, -INFINITY) : ruling.at;
}

static double domain_length(const sp_surface *surface, size_t direction) {
    return surface->knots[direction][surface->count[direction]] - surface->knots[direction][0];
}

/* For a domain of length 1, which makes the tangents of u and v comparable. */
static sp_vector tangent(const sp_surface *surface, size_t direction, const double *derivative,
                         const double *stretch) {
    double length = domain_length(surface, direction);
    return (sp_vector){derivative[0] * length * stretch[0], derivative[1] * length * stretch[1],
                       derivative[2] * length * stretch[2]};
}

static double moved_inwards(const sp_surface *surface, size_t direction, double at) {
    const double step = 0.002, length = domain_length(surface, direction);
    return at + (at - surface->knots[direction][0] > length / 2 ? -step : step) * length;
}

static bool is_on_edge(const sp_surface *surface, const double *at) {
    for (size_t d = 0; d < 2; d++)
        if (at[d] <= surface->knots[d][0] || at[d] >= surface->knots[d][surface->count[d]])
            return true;
    return false;
}

/* Where an edge shrinks to a point, as at a sphere's pole, one tangent is nothing but the fit's
 * error. The normal is then taken from just beside it. */
static sp_vector normal_at(const sp_surface *surface, const double *at, const double *by_u,
                           const double *by_v, const double *stretch) {
    sp_vector first = tangent(surface, 0, by_u, stretch),
              second = tangent(surface, 1, by_v, stretch);
    sp_vector normal = sp_cross(first, second);
    double size = sp_dot(first, first) + sp_dot(second, second), area2 = sp_dot(normal, normal);
    if (area2 > 1e-5 * size * size || (area2 > 1e-24 * size * size && !is_on_edge(surface, at)))
        return sp_unit(normal);
    double beside[3][3];
    sp_surface_derivatives(surface, moved_inwards(surface, 0, at[0]),
                           moved_inwards(surface, 1, at[1]), beside);
    return sp_unit(
        sp_cross(tangent(surface, 0, beside[1], stretch), tangent(surface, 1, beside[2], stretch)));
}

/* The vertex has its point and its parameters, as the surface has them. */
static void complete(const sp_sampler *sampler, const double *by_u, const double *by_v,
                     sp_vertex *vertex) {
    double stretch[3] = {1, 1, 1};
    if (sampler->how->place)
        sampler->how->place(sampler->how->view, vertex->at, stretch);
    if (!sampler->normals)
        return;
    sp_vector normal = normal_at(sampler->surface, vertex->at + SP_FIELD_U, by_u, by_v, stretch);
    vertex->normal[0] = (float)normal.x;
    vertex->normal[1] = (float)normal.y;
    vertex->normal[2] = (float)normal.z;
}

static const double *parameters_of(sp_pool *pool, const sp_ruling *grid_lines, size_t count) {
    double *parameters = SP_NEW(pool, double, count);
    for (size_t i = 0; i < count; i++)
        parameters[i] = own_side(grid_lines[i]);
    return parameters;
}

void sp_sample_rows(sp_pool *pool, const sp_sampler *sampler, const sp_ruling *rows, size_t count,
                    sp_grid_lines columns, sp_vertex *vertices) {
    sp_pool *scratch = sp_pool_child(pool);
    size_t size = 3 * count * columns.count;
    double *points = sp_resize(scratch, NULL, 3 * size, sizeof *points);
    double *by_u = points + size, *by_v = by_u + size;
    sp_surface_grid(scratch, sampler->surface, parameters_of(scratch, rows, count), count,
                    parameters_of(scratch, columns.items, columns.count), columns.count, points,
                    sampler->normals ? by_u : NULL, sampler->normals ? by_v : NULL);
    for (size_t i = 0, k = 0; i < count; i++)
        for (size_t j = 0; j < columns.count; j++, k++) {
            const double *point = points + 3 * k;
            vertices[k] =
                (sp_vertex){.at = {point[0], point[1], point[2], rows[i].at, columns.items[j].at}};
            complete(sampler, by_u + 3 * k, by_v + 3 * k, &vertices[k]);
        }
    sp_pool_free(scratch);
}

sp_vertex sp_sample_vertex(const sp_sampler *sampler, sp_ruling u, sp_ruling v) {
    double rows[3][3];
    sp_surface_derivatives(sampler->surface, own_side(u), own_side(v), rows);
    if (u.before || v.before)
        sp_surface_point(sampler->surface, u.at, v.at, rows[0]);
    sp_vertex vertex = {.at = {rows[0][0], rows[0][1], rows[0][2], u.at, v.at}};
    complete(sampler, rows[1], rows[2], &vertex);
    return vertex;
}
