#include "server/fit/surface/joint_fit.h"

#include "protocol/nurbs/refine.h"
#include "server/fit/surface/cross_validation.h"
#include "server/numeric/gram.h"
#include "server/numeric/knots.h"
#include "server/numeric/solve/rational.h"

#include <math.h>
#include <string.h>

typedef struct {
    const char *kind;
    size_t sites, control_points;
} limit;

/* How a net's control points are numbered as unknowns. A closed direction has periodic knots, on
 * which its last `degree` points repeat its first. */
typedef struct {
    sp_curve along[2];
    bool closed[2];
    size_t distinct[2], stride[2];
} layout;

sp_scatter sp_scatter_of(sp_pool *pool, const sp_grid *grid) {
    size_t most = grid->count[0] * grid->count[1], width = grid->width;
    sp_scatter sites = {0,
                        width,
                        {SP_NEW(pool, double, most), SP_NEW(pool, double, most)},
                        SP_NEW(pool, double, most *width)};
    for (size_t i = 0; i < grid->count[0] - grid->closed[0]; i++)
        for (size_t j = 0; j < grid->count[1] - grid->closed[1]; j++) {
            const double *node = sp_grid_node(grid, 0, i, j);
            if (isnan(*node))
                continue;
            sites.at[0][sites.count] = grid->at[0][i];
            sites.at[1][sites.count] = grid->at[1][j];
            memcpy(sites.values + width * sites.count++, node, width * sizeof *node);
        }
    return sites;
}

static limit limit_of(sp_options options) {
    if (sp_wants_rational(options))
        return (limit){"a rational surface", 10000, 256};
    if (!sp_option_is(options, "norm", "l2"))
        return (limit){"a surface in the norm l1 or linf", 250000, 5000};
    return (limit){"a surface over scattered rows", 2000000, 5000};
}

bool sp_joint_fit_feasible(sp_options options, size_t sites, size_t control_points) {
    limit most = limit_of(options);
    return sites <= most.sites && control_points <= most.control_points;
}

bool sp_check_joint_fit(sp_context *cx, sp_options options, size_t sites, size_t control_points) {
    limit most = limit_of(options);
    if (sites > most.sites)
        return sp_fail(cx, SP_LIMIT, "%s is fitted to at most %zu points, not %zu; thin them out%s",
                       most.kind, most.sites, sites,
                       sites <= limit_of((sp_options){0}).sites ? ", or fit by plain least squares"
                                                                : "");
    return control_points <= most.control_points ||
           sp_fail(cx, SP_LIMIT,
                   "%s may have at most %zu control points, not %zu; use fewer --segments",
                   most.kind, most.control_points, control_points);
}

/* The shorter direction runs fastest, which keeps the band narrow. */
static layout layout_of(sp_pool *pool, const sp_net *net, const bool closed[2]) {
    layout l = {0};
    for (size_t d = 0; d < 2; d++) {
        l.closed[d] = closed[d];
        l.along[d] = closed[d] ? sp_with_periodic_knots(pool, net->along[d]) : net->along[d];
        l.distinct[d] = l.along[d].count - (closed[d] ? l.along[d].degree : 0);
    }
    size_t fast = l.distinct[1] <= l.distinct[0];
    l.stride[fast] = 1;
    l.stride[1 - fast] = l.distinct[fast];
    return l;
}

static uint32_t column_of(const layout *l, size_t i, size_t j) {
    return (uint32_t)((l->closed[0] ? sp_ring_column(i, l->distinct[0]) : i) * l->stride[0] +
                      (l->closed[1] ? sp_ring_column(j, l->distinct[1]) : j) * l->stride[1]);
}

static sp_design design_for(sp_pool *pool, const layout *l, size_t rows) {
    return sp_design_new(pool, rows, l->distinct[0] * l->distinct[1],
                         (l->along[0].degree + 1) * (l->along[1].degree + 1));
}

/* Sets a row to a multiple of a derivative at a place, taken as if the domain were a unit square.
 */
static void set_row(const layout *l, const double at[2], const size_t orders[2], double factor,
                    sp_design *design, size_t row) {
    double basis[2][SP_MAX_DEGREE + 1];
    size_t first[2], entry = row * design->per_row;
    for (size_t d = 0; d < 2; d++) {
        const sp_curve *along = &l->along[d];
        size_t span = sp_find_span(along->knots, along->degree, along->count, at[d]);
        sp_basis_derivative(along->knots, along->degree, span, at[d], orders[d], basis[d]);
        first[d] = span - along->degree;
        for (size_t k = 0; k < orders[d]; k++)
            factor *= along->knots[along->count] - along->knots[along->degree];
    }
    for (size_t i = 0; i <= l->along[0].degree; i++)
        for (size_t j = 0; j <= l->along[1].degree; j++, entry++) {
            design->places[entry] = column_of(l, first[0] + i, first[1] + j);
            design->entries[entry] = factor * basis[0][i] * basis[1][j];
        }
}

/* Gauss nodes on every span as pairs (place, weight), with weights that sum to 1. */
static double *quadrature(sp_pool *pool, const sp_curve *along, size_t *count) {
    sp_gauss_rule rule = sp_gauss_legendre(SP_MAX(along->degree, 2));
    sp_range domain = sp_curve_domain(along);
    double *nodes = SP_NEW(pool, double, 2 * rule.count * along->count);
    *count = 0;
    for (size_t span = along->degree; span < along->count; span++) {
        double start = along->knots[span], length = along->knots[span + 1] - start;
        for (size_t k = 0; k < rule.count && length > 0; k++, ++*count) {
            nodes[2 * *count] = start + length * rule.nodes[k];
            nodes[2 * *count + 1] = rule.weights[k] * length / sp_width(domain);
        }
    }
    return nodes;
}

/* The thin plate's energy, S_uu^2 + 2 S_uv^2 + S_vv^2. A direction of degree 1 stretches instead.
 */
static sp_design bending(sp_pool *pool, const layout *l) {
    size_t counts[2], row = 0;
    const double *u = quadrature(pool, &l->along[0], &counts[0]);
    const double *v = quadrature(pool, &l->along[1], &counts[1]);
    const size_t orders[3][2] = {
        {SP_MIN(l->along[0].degree, 2), 0}, {1, 1}, {0, SP_MIN(l->along[1].degree, 2)}};
    sp_design design = design_for(pool, l, 3 * counts[0] * counts[1]);
    for (size_t i = 0; i < 2 * counts[0]; i += 2)
        for (size_t j = 0; j < 2 * counts[1]; j += 2)
            for (size_t term = 0; term < 3; term++)
                set_row(l, (double[]){u[i], v[j]}, orders[term],
                        sqrt((term == 1 ? 2 : 1) * u[i + 1] * v[j + 1]), &design, row++);
    return design;
}

static void clamp_closed(sp_pool *pool, const layout *l, sp_net *net) {
    bool rational = net->weights != NULL;
    if (rational)
        *net = sp_net_homogeneous(pool, net);
    for (size_t d = 0; d < 2; d++) {
        if (l->closed[d]) {
            sp_curve curve = sp_net_as_curve(net);
            net->along[0] = sp_curve_clamp(pool, &curve);
            net->points = net->along[0].points;
        }
        *net = sp_net_transposed(pool, net);
    }
    if (rational)
        *net = sp_net_projected(pool, net);
}

static void set_net(sp_pool *pool, const layout *l, const double *points, const double *weights,
                    sp_net *net) {
    size_t size = sp_net_size(net), columns = l->along[1].count, width = net->width;
    *net = (sp_net){{l->along[0], l->along[1]},
                    width,
                    SP_NEW(pool, double, size *width),
                    weights ? SP_NEW(pool, double, size) : NULL};
    for (size_t i = 0; i < size; i++) {
        size_t column = column_of(l, i / columns, i % columns);
        memcpy(net->points + i * width, points + column * width, width * sizeof *points);
        if (weights)
            net->weights[i] = weights[column];
    }
    if (l->closed[0] || l->closed[1])
        clamp_closed(pool, l, net);
}

static bool solve(sp_context *cx, const sp_scatter *sites, sp_options options, sp_joint_fit *how,
                  const layout *l, sp_solution *solution, double **weights) {
    sp_problem problem = {.design = design_for(cx->pool, l, sites->count),
                          .width = sites->width,
                          .values = sites->values,
                          .norm = (sp_norm)sp_option_choice(options, "norm"),
                          .centred = true,
                          .penalty = bending(cx->pool, l)};
    for (size_t i = 0; i < sites->count; i++)
        set_row(l, (double[]){sites->at[0][i], sites->at[1][i]}, (size_t[]){0, 0}, 1,
                &problem.design, i);
    if (how->smooth && isnan(how->smoothness) &&
        !sp_cross_validate_surface(cx, &problem, &how->smoothness))
        return false;
    problem.smoothing = how->smooth ? sp_surface_smoothing(sites->count, how->smoothness) : 0;
    return sp_wants_rational(options) ? sp_solve_rational(cx, &problem, options, solution, weights)
                                      : sp_solve(cx, &problem, solution);
}

bool sp_fit_jointly(sp_context *cx, const sp_scatter *sites, sp_options options, sp_joint_fit *how,
                    sp_net *net) {
    if (!sp_check_joint_fit(cx, options, sites->count, sp_net_size(net)))
        return false;
    layout l = layout_of(cx->pool, net, how->closed);
    sp_pool *outer = sp_scratch_begin(cx);
    sp_solution solution = {.points = SP_NEW(cx->pool, double, sp_net_size(net) * sites->width)};
    double *weights = NULL;
    bool solved = solve(cx, sites, options, how, &l, &solution, &weights);
    net->width = sites->width;
    if (solved)
        set_net(outer, &l, solution.points, weights, net);
    sp_scratch_end(cx, outer);
    return solved;
}
