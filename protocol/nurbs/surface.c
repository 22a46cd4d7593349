#include "protocol/nurbs/surface.h"

#include <math.h>
#include <string.h>

/* The basis functions of one direction that are not zero at one parameter value. */
typedef struct {
    size_t first;
    double *values, *slopes;
} blend;

/* Sums of control points are taken as (wx, wy, wz, w). */
typedef double homogeneous[4];

void sp_surface_set_heights(sp_pool *pool, sp_surface *surface, const double *heights) {
    size_t rows = surface->count[0], columns = surface->count[1];
    double *points = sp_resize(pool, NULL, 3 * rows * columns, sizeof(double));
    surface->points = points;
    for (size_t i = 0; i < rows; i++) {
        double x = sp_greville(surface->knots[0], surface->degree[0], i);
        for (size_t j = 0; j < columns; j++, points += 3) {
            points[0] = x;
            points[1] = i ? surface->points[3 * j + 1]
                          : sp_greville(surface->knots[1], surface->degree[1], j);
            points[2] = *heights++;
        }
    }
}

sp_range sp_surface_domain(const sp_surface *surface, size_t direction) {
    const double *knots = surface->knots[direction];
    return (sp_range){knots[surface->degree[direction]], knots[surface->count[direction]]};
}

static void set_blend(const sp_surface *surface, size_t direction, double at, blend *b) {
    const double *knots = surface->knots[direction];
    size_t degree = surface->degree[direction];
    size_t span = sp_find_span(knots, degree, surface->count[direction], at);
    b->first = span - degree;
    sp_basis(knots, degree, span, at, b->values);
    if (b->slopes)
        sp_basis_derivative(knots, degree, span, at, 1, b->slopes);
}

/* The sum of `count` control points, `stride` apart from `index` on, each times its factor. */
static inline void sum_net(const sp_surface *surface, size_t index, size_t stride,
                           const double *factors, size_t count, homogeneous sum) {
    double x = 0, y = 0, z = 0, w = 0;
    for (size_t k = 0; k < count; k++, index += stride) {
        const double *point = surface->points + 3 * index;
        double factor = surface->weights ? factors[k] * surface->weights[index] : factors[k];
        x += factor * point[0];
        y += factor * point[1];
        z += factor * point[2];
        w += factor;
    }
    memcpy(sum, (homogeneous){x, y, z, w}, sizeof(homogeneous));
}

static inline void sum_line(homogeneous *line, const double *factors, size_t count,
                            homogeneous sum) {
    homogeneous total = {0};
    for (size_t k = 0; k < count; k++)
        for (size_t c = 0; c < 4; c++)
            total[c] += factors[k] * line[k][c];
    memcpy(sum, total, sizeof total);
}

/* The point and, if wanted, its derivatives, from the part of a line of constant u that `b` blends
 * and from that line's derivative by u. */
static inline void finish(const sp_surface *surface, homogeneous *line, homogeneous *line_by_u,
                          const blend *b, double *point, double *by_u, double *by_v) {
    size_t order = surface->degree[1] + 1;
    homogeneous at, du, dv;
    sum_line(line, b->values, order, at);
    double scale = surface->weights ? 1 / at[3] : 1;
    for (size_t c = 0; c < 3; c++)
        point[c] = at[c] * scale;
    if (!by_u)
        return;
    sum_line(line_by_u, b->values, order, du);
    sum_line(line, b->slopes, order, dv);
    for (size_t c = 0; c < 3; c++) {
        by_u[c] = (du[c] - du[3] * point[c]) * scale;
        by_v[c] = (dv[c] - dv[3] * point[c]) * scale;
    }
}

__attribute__((nonnull(4))) static void evaluate(const sp_surface *surface, double u, double v,
                                                 double *point, double *by_u, double *by_v) {
    double room[4][SP_MAX_DEGREE + 1];
    homogeneous line[SP_MAX_DEGREE + 1], line_by_u[SP_MAX_DEGREE + 1];
    blend a = {0, room[0], by_u ? room[1] : NULL}, b = {0, room[2], by_u ? room[3] : NULL};
    set_blend(surface, 0, u, &a);
    set_blend(surface, 1, v, &b);
    size_t stride = surface->count[1], order = surface->degree[0] + 1;
    for (size_t j = 0; j < surface->degree[1] + 1; j++) {
        sum_net(surface, a.first * stride + b.first + j, stride, a.values, order, line[j]);
        if (by_u)
            sum_net(surface, a.first * stride + b.first + j, stride, a.slopes, order, line_by_u[j]);
    }
    finish(surface, line, line_by_u, &b, point, by_u, by_v);
}

void sp_surface_point(const sp_surface *surface, double u, double v, double point[3]) {
    evaluate(surface, u, v, point, NULL, NULL);
}

void sp_surface_derivatives(const sp_surface *surface, double u, double v, double rows[3][3]) {
    evaluate(surface, u, v, rows[0], rows[1], rows[2]);
}

static blend *blends_at(sp_pool *pool, const sp_surface *surface, size_t direction,
                        const double *at, size_t count, bool slopes) {
    size_t order = surface->degree[direction] + 1;
    blend *blends = SP_NEW(pool, blend, count);
    double *room = SP_NEW(pool, double, 2 * order * count);
    for (size_t i = 0; i < count; i++, room += 2 * order) {
        blends[i] = (blend){0, room, slopes ? room + order : NULL};
        set_blend(surface, direction, at[i], &blends[i]);
    }
    return blends;
}

/* A coarse grid on a fine net needs few of its columns. */
static size_t *columns_used(sp_pool *pool, const sp_surface *surface, const blend *blends,
                            size_t blend_count, size_t *count) {
    size_t *columns = SP_NEW(pool, size_t, surface->count[1]);
    bool *used = SP_NEW(pool, bool, surface->count[1]);
    for (size_t j = 0; j < blend_count; j++)
        memset(used + blends[j].first, true, surface->degree[1] + 1);
    *count = 0;
    for (size_t j = 0; j < surface->count[1]; j++)
        if (used[j])
            columns[(*count)++] = j;
    return columns;
}

void sp_surface_grid(sp_pool *pool, const sp_surface *surface, const double *u, size_t u_count,
                     const double *v, size_t v_count, double *points, double *by_u, double *by_v) {
    sp_pool *temporary = sp_pool_child(pool);
    const blend *a = blends_at(temporary, surface, 0, u, u_count, by_u != NULL);
    const blend *b = blends_at(temporary, surface, 1, v, v_count, by_u != NULL);
    size_t stride = surface->count[1], order = surface->degree[0] + 1, used;
    const size_t *columns = columns_used(temporary, surface, b, v_count, &used);
    homogeneous *line = SP_NEW(temporary, homogeneous, 2 * stride), *line_by_u = line + stride;
    for (size_t i = 0; i < u_count; i++) {
        for (const size_t *j = columns; j < columns + used; j++) {
            size_t index = a[i].first * stride + *j;
            sum_net(surface, index, stride, a[i].values, order, line[*j]);
            if (by_u)
                sum_net(surface, index, stride, a[i].slopes, order, line_by_u[*j]);
        }
        for (size_t j = 0, at = 3 * i * v_count; j < v_count; j++, at += 3)
            finish(surface, line + b[j].first, line_by_u + b[j].first, &b[j], points + at,
                   by_u ? by_u + at : NULL, by_u ? by_v + at : NULL);
    }
    sp_pool_free(temporary);
}

/* A place on the domain's edge may be on a loop too, so it counts as just inside the domain. */
static double off_the_edge(sp_range domain, double value) {
    double margin = 1e-12 * sp_width(domain);
    return fmin(fmax(value, nextafter(domain.low + margin, INFINITY)),
                nextafter(domain.high - margin, -INFINITY));
}

/* Counts the trim's edges that cross the line at `u` below `v`, and notes the first `room`. */
static size_t crossings_below(const sp_surface *surface, double u, double v, double *noted,
                              size_t room) {
    size_t count = 0;
    u = off_the_edge(sp_surface_domain(surface, 0), u);
    for (size_t k = 0; k < surface->trim_count; k++) {
        const double *points = surface->trim[k].points, *end = points + 2 * surface->trim[k].count;
        for (const double *a = end - 2, *b = points; b < end; a = b, b += 2) {
            if ((a[0] > u) == (b[0] > u))
                continue;
            double crossing = a[1] + (u - a[0]) / (b[0] - a[0]) * (b[1] - a[1]);
            if (crossing < v && count++ < room)
                noted[count - 1] = crossing;
        }
    }
    return count;
}

bool sp_surface_contains(const sp_surface *surface, double u, double v) {
    return surface->trim_count == 0 ||
           crossings_below(surface, u, off_the_edge(sp_surface_domain(surface, 1), v), NULL, 0) % 2;
}

void sp_trim_line_at(const sp_surface *surface, double u, sp_trim_line *line) {
    line->u = u;
    line->count = crossings_below(surface, u, INFINITY, line->crossings, SP_COUNT(line->crossings));
}

bool sp_trim_line_contains(const sp_surface *surface, const sp_trim_line *line, double v) {
    if (surface->trim_count == 0 || line->count > SP_COUNT(line->crossings))
        return sp_surface_contains(surface, line->u, v);
    bool inside = false;
    v = off_the_edge(sp_surface_domain(surface, 1), v);
    for (size_t k = 0; k < line->count; k++)
        inside ^= line->crossings[k] < v;
    return inside;
}
