#include "server/query/detail/projection.h"

#include "protocol/nurbs/refine.h"
#include "server/fit/curve/approximation/spline_space.h"
#include "server/numeric/gram.h"
#include "server/numeric/solve/least_squares.h"

#include <string.h>

/* No two of the points that make up a finer one are degree + 1 apart, so refining that many
 * coordinates, each marking one class of points, gives all of the matrix at once. */
sp_design sp_refinement_matrix(sp_pool *pool, const sp_curve *coarse, const sp_curve *fine) {
    size_t degree = coarse->degree, order = degree + 1, added = 0;
    sp_pool *scratch = sp_pool_child(pool);
    sp_curve marks = {degree,
                      coarse->count,
                      order,
                      coarse->knots,
                      sp_alloc(scratch, coarse->count, order * sizeof(double)),
                      NULL};
    for (size_t j = 0; j < marks.count; j++)
        marks.points[j * order + j % order] = 1;
    double *knots = SP_NEW(scratch, double, fine->count);
    for (size_t i = order; i < fine->count; i++)
        if (fine->knots[i] != coarse->knots[i - added])
            knots[added++] = fine->knots[i];
    sp_curve refined = sp_curve_insert_knots(scratch, &marks, knots, added);
    sp_design matrix = sp_design_new(pool, fine->count, coarse->count, order);
    for (size_t i = 0, span = degree; i < fine->count; i++) {
        span = sp_next_span(coarse->knots, degree, coarse->count, fine->knots[i], span);
        for (size_t k = 0, column = span - degree; k < order; k++, column++) {
            matrix.places[i * order + k] = (uint32_t)column;
            matrix.entries[i * order + k] = refined.points[i * order + column % order];
        }
    }
    sp_pool_free(scratch);
    return matrix;
}

/* Makes design * points nearest to the values in `metric`. It starts from some of the values and
 * corrects them twice, so that a constant stays exact and an offset costs no digits. */
static bool project(sp_context *cx, const sp_design *design, const sp_symmetric *metric,
                    const double *values, bool pinned, sp_curve *curve) {
    size_t width = curve->dimension, count = curve->count, rows = design->rows;
    sp_symmetric gram = sp_gram_matrix(cx->pool, curve);
    bool *held = SP_NEW(cx->pool, bool, count);
    held[0] = held[count - 1] = pinned;
    sp_hold_matrix(&gram, held);
    if (!sp_symmetric_factor(&gram))
        return sp_fail(cx, SP_FIT_FAILED,
                       "the knots are too uneven to compute with; use --scheme points");
    for (size_t j = 0; j < count; j++)
        memcpy(curve->points + j * width, values + j * (rows - 1) / (count - 1) * width,
               width * sizeof *values);
    for (int round = 0; round < 2; round++) {
        sp_pool *scratch = sp_pool_child(cx->pool);
        double *excess = sp_alloc(scratch, rows, width * sizeof(double));
        double *pull = sp_alloc(scratch, rows, width * sizeof(double));
        double *step = sp_alloc(scratch, count, width * sizeof(double));
        sp_design_multiply(design, curve->points, width, excess);
        for (size_t i = 0; i < rows * width; i++)
            excess[i] -= values[i];
        sp_symmetric_multiply_add(metric, -1, excess, width, pull);
        sp_design_add_transposed(design, pull, width, step);
        sp_hold_rhs(step, count, width, held);
        sp_symmetric_solve(scratch, &gram, step, width);
        for (size_t i = 0; i < count * width; i++)
            curve->points[i] += step[i];
        sp_pool_free(scratch);
    }
    return sp_may_continue(cx);
}

bool sp_project_curve(sp_context *cx, const sp_design *refinement, const sp_curve *fine,
                      bool pinned, sp_curve *coarse) {
    sp_symmetric gram = sp_gram_matrix(cx->pool, fine);
    return project(cx, refinement, &gram, fine->points, pinned, coarse);
}

sp_nodes sp_nodes_of(sp_pool *pool, const sp_curve *curve, size_t per_span) {
    size_t most = (curve->count - curve->degree) * (per_span + 1) + 1;
    sp_nodes nodes = {0, SP_NEW(pool, double, most), SP_NEW(pool, double, most)};
    sp_gauss_rule rule = sp_gauss_legendre(per_span);
    sp_range domain = sp_curve_domain(curve);
    for (size_t span = curve->degree; curve->degree && span < curve->count; span++) {
        double start = curve->knots[span], length = curve->knots[span + 1] - start;
        for (size_t k = 0; k <= per_span && length > 0; k++, nodes.count++) {
            nodes.at[nodes.count] = k ? start + length * rule.nodes[k - 1] : start;
            nodes.weights[nodes.count] = k ? rule.weights[k - 1] * (length / sp_width(domain)) : 0;
        }
    }
    nodes.weights[nodes.count] = curve->degree ? 0 : 1;
    nodes.at[nodes.count++] = domain.high;
    return nodes;
}

/* Fits along u a net whose points are values at these nodes, and then turns it. */
static bool fit_and_turn(sp_context *cx, const sp_curve *along, sp_nodes nodes, sp_net *net) {
    sp_spline_space space = {.curve = *along, .columns = along->count};
    const double *values = net->points;
    net->along[0] = *along;
    if (along->degree) {
        net->points = SP_NEW(cx->pool, double, sp_net_size(net) * net->width);
        sp_curve curve = sp_net_as_curve(net);
        sp_design basis = sp_space_design(cx->pool, &space, nodes.at, nodes.count);
        sp_symmetric diagonal = {nodes.count, 0, nodes.weights};
        if (!project(cx, &basis, &diagonal, values, true, &curve))
            return false;
    }
    *net = sp_net_transposed(cx->pool, net);
    return true;
}

bool sp_drop_weights(sp_context *cx, sp_net *net) {
    sp_pool *outer = sp_scratch_begin(cx);
    sp_nodes u = sp_nodes_of(cx->pool, &net->along[0], net->along[0].degree + 2);
    sp_nodes v = sp_nodes_of(cx->pool, &net->along[1], net->along[1].degree + 2);
    size_t line = v.count * net->width;
    sp_net values = {{{.count = u.count}, {.count = v.count}},
                     net->width,
                     sp_alloc(cx->pool, u.count, line * sizeof(double)),
                     NULL};
    sp_net_reader reader = sp_net_reader_new(cx->pool, net, v.at, v.count);
    for (size_t i = 0; i < u.count; i++)
        memcpy(values.points + i * line, sp_net_read(&reader, u.at[i]), line * sizeof(double));
    bool fitted = fit_and_turn(cx, &net->along[0], u, &values) &&
                  fit_and_turn(cx, &net->along[1], v, &values);
    if (fitted) {
        net->points = sp_copy(outer, values.points, sp_net_size(net) * net->width, sizeof(double));
        net->weights = NULL;
    }
    sp_scratch_end(cx, outer);
    return fitted;
}
