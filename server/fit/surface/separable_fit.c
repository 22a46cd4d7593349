#include "server/fit/surface/separable_fit.h"

#include <math.h>

/* What turns a derivative in data units, of coordinate `c` at a node, into the fit's units. */
static double tangent_factor(const sp_grid *grid, size_t direction, size_t along, size_t line,
                             size_t c) {
    bool heights = grid->width == 1;
    double factor =
        heights && grid->log[direction] ? M_LN10 * pow(10, grid->at[direction][along]) : 1;
    if (grid->log[heights ? 2 : c])
        factor /= M_LN10 * pow(10, sp_grid_node(grid, direction, along, line)[c]);
    return factor;
}

/* The derivatives across the two edges of a direction, one for each of an edge's points. */
static bool edge_tangents(sp_context *cx, const sp_grid *grid, sp_options options, size_t direction,
                          double **tangents) {
    sp_numbers given = sp_option_numbers(cx->pool, options, "tangents");
    size_t width = grid->width, edge = grid->count[1 - direction] * width;
    *tangents = NULL;
    if (given.count == 0 && !sp_option_is(options, "ends", "clamped"))
        return true;
    if (given.count != 2 * width && given.count != 2 * edge)
        return sp_fail(
            cx, SP_USAGE,
            "clamped ends need --%c-tangents with %zu numbers (the derivative across "
            "the first edge, then the last) or %zu (one for each of their points), not %zu",
            "uv"[direction], 2 * width, 2 * edge, given.count);
    *tangents = SP_NEW(cx->pool, double, 2 * edge);
    for (size_t i = 0; i < 2 * edge; i++) {
        size_t end = i / edge, c = i % width, along = end ? grid->count[direction] - 1 : 0;
        (*tangents)[i] = given.items[given.count == 2 * edge ? i : end * width + c] *
                         tangent_factor(grid, direction, along, i % edge / width, c);
    }
    return true;
}

/* A copy of all but the points. */
static sp_curve basis_of(sp_pool *pool, const sp_curve *curve) {
    return (sp_curve){
        .degree = curve->degree,
        .count = curve->count,
        .knots = sp_copy(pool, curve->knots, sp_curve_knot_count(curve), sizeof(double)),
        .weights =
            curve->weights ? sp_copy(pool, curve->weights, curve->count, sizeof(double)) : NULL};
}

/* A number in a method's report becomes a pair, with one for each direction. */
static void take_report(sp_pool *pool, const sp_fit *curve, size_t direction, sp_surface_fit *fit) {
    fit->method = curve->method ? curve->method : fit->method;
    for (size_t i = 0; i < sp_length(curve->report); i++) {
        const char *key = sp_text_of(pool, sp_key_at(curve->report, i));
        sp_value value = sp_value_at(curve->report, i);
        if (sp_is_number(value))
            value = SP_LIST(pool, direction ? sp_item(sp_get(fit->report, key), 0) : value, value);
        else if (sp_is_str(value))
            value = sp_str(sp_text_of(pool, value));
        else
            continue;
        sp_map_set(pool, &fit->report, key, value);
    }
}

/* Replaces the net's rows, which stand at the grid's lines in `direction`, by control points, and
 * leaves it transposed. */
static bool pass(sp_context *cx, const sp_grid *grid, size_t direction, const sp_fit_method *method,
                 sp_options options, const double *tangents, sp_surface_fit *surface) {
    sp_net *net = &surface->net;
    sp_samples samples = {.count = grid->count[direction],
                          .width = net->along[1].count * net->width,
                          .closed = grid->closed[direction],
                          .fixed_u = true,
                          .u = grid->at[direction],
                          .values = net->points};
    if (tangents)
        sp_options_set(cx->pool, &options, "tangents",
                       sp_numbers_value(cx->pool, tangents, 2 * samples.width, false));
    sp_fit fit = {0};
    sp_pool *outer = sp_scratch_begin(cx);
    bool fitted = sp_may_continue(cx) && method->fit(cx, &samples, options, &fit);
    if (fitted) {
        net->along[0] = basis_of(outer, &fit.curve);
        net->points = fit.curve.points;
        *net = sp_net_transposed(outer, net);
        take_report(outer, &fit, direction, surface);
    }
    sp_scratch_end(cx, outer);
    return fitted;
}

/* The tangents along v are functions of u too, so they take the same first pass as the values. At
 * the corners their own derivative, the twist, is taken as zero. */
static bool pass_tangents(sp_context *cx, const sp_grid *grid, const sp_fit_method *method,
                          sp_options options, bool clamped, double **tangents) {
    sp_net edges = {.along = {{.count = 2}, {.count = grid->count[0]}},
                    .width = grid->width,
                    .points = *tangents};
    sp_surface_fit fit = {.net = sp_net_transposed(cx->pool, &edges)};
    const double *twists = clamped ? SP_NEW(cx->pool, double, 4 * grid->width) : NULL;
    if (!pass(cx, grid, 0, method, options, twists, &fit))
        return false;
    *tangents = fit.net.points;
    return true;
}

static void multiply_weights(sp_pool *pool, sp_net *net) {
    const double *u = net->along[0].weights, *v = net->along[1].weights;
    size_t columns = net->along[1].count;
    net->weights = u || v ? SP_NEW(pool, double, sp_net_size(net)) : NULL;
    for (size_t i = 0; net->weights && i < sp_net_size(net); i++)
        net->weights[i] = (u ? u[i / columns] : 1) * (v ? v[i % columns] : 1);
}

bool sp_fit_separably(sp_context *cx, const sp_grid *grid, const sp_fit_method *method,
                      const sp_options options[2], sp_surface_fit *fit) {
    double *tangents[2];
    fit->net = (sp_net){.along = {{.count = grid->count[0]}, {.count = grid->count[1]}},
                        .width = grid->width,
                        .points = grid->values};
    if (!edge_tangents(cx, grid, options[0], 0, &tangents[0]) ||
        !edge_tangents(cx, grid, options[1], 1, &tangents[1]) ||
        !pass(cx, grid, 0, method, options[0], tangents[0], fit) ||
        (tangents[1] && !pass_tangents(cx, grid, method, options[0], tangents[0], &tangents[1])) ||
        !pass(cx, grid, 1, method, options[1], tangents[1], fit))
        return false;
    multiply_weights(cx->pool, &fit->net);
    return true;
}

bool sp_interpolate_grid(sp_context *cx, const sp_grid *grid, const sp_options options[2],
                         sp_net *net) {
    sp_surface_fit fit = {0};
    bool fitted = sp_fit_separably(cx, grid, sp_find_method("interpolate"), options, &fit);
    *net = fit.net;
    return fitted;
}
