/*
 * With double knots each node owns four control points, which its slopes and its twist set. The
 * surface lies within its control points, so it is enough to scale each node's three derivatives
 * until its four points lie within the bounds. Likewise it is monotone if its control points are.
 */
#include "server/fit/surface/shape_preserving.h"

#include "protocol/base/text.h"
#include "protocol/nurbs/bounds.h"

#include <math.h>
#include <string.h>

/* The slope of the parabola through a node and its neighbours, or the two next to it at an end. */
static double slope_at(const sp_grid *grid, size_t d, size_t along, size_t line) {
    size_t count = grid->count[d], first = SP_MIN(SP_MAX(along, 1) - 1, count - SP_MIN(count, 3));
    const double *at = grid->at[d] + first, here = grid->at[d][along];
    double middle = *sp_grid_node(grid, d, first + 1, line);
    double before = (middle - *sp_grid_node(grid, d, first, line)) / (at[1] - at[0]);
    if (count == 2)
        return before;
    double after = (*sp_grid_node(grid, d, first + 2, line) - middle) / (at[2] - at[1]);
    return before + (after - before) * (((here - at[0]) + (here - at[1])) / (at[2] - at[0]));
}

static sp_grid slopes_of(sp_pool *pool, const sp_grid *grid, size_t d) {
    sp_grid slopes = *grid;
    slopes.values = SP_NEW(pool, double, grid->count[0] * grid->count[1]);
    for (size_t along = 0; along < grid->count[d]; along++)
        for (size_t line = 0; line < grid->count[1 - d]; line++)
            *sp_grid_node(&slopes, d, along, line) = slope_at(grid, d, along, line);
    return slopes;
}

static sp_curve on_double_knots(sp_pool *pool, const double *at, size_t count) {
    sp_curve along = {
        .degree = 3, .count = 2 * count, .knots = SP_NEW(pool, double, 2 * count + 4)};
    for (size_t i = 0; i < 2 * count + 4; i++)
        along.knots[i] = at[SP_MIN(SP_MAX(i / 2, 1) - 1, count - 1)];
    return along;
}

static sp_range heights_around(const sp_grid *grid, size_t i, size_t j) {
    sp_range range = {INFINITY, -INFINITY};
    for (size_t a = SP_MAX(i, 1) - 1; a <= i + 1 && a < grid->count[0]; a++)
        for (size_t b = SP_MAX(j, 1) - 1; b <= j + 1 && b < grid->count[1]; b++)
            sp_range_include(&range, *sp_grid_node(grid, 0, a, b));
    return range;
}

/* From a node to its control point before it (side 0) or after it. */
static double handle_length(const sp_grid *grid, size_t d, size_t node, size_t side) {
    size_t other = side ? SP_MIN(node + 1, grid->count[d] - 1) : SP_MAX(node, 1) - 1;
    return (grid->at[d][other] - grid->at[d][node]) / 3;
}

/* The heights, and their derivatives at the nodes. */
typedef struct {
    const sp_grid *grid;
    sp_grid slopes[2], twists;
} nodes;

static nodes nodes_of(sp_pool *pool, const sp_grid *grid) {
    sp_grid by_u = slopes_of(pool, grid, 0);
    return (nodes){grid, {by_u, slopes_of(pool, grid, 1)}, slopes_of(pool, &by_u, 1)};
}

static void set_node(const nodes *n, size_t i, size_t j, sp_range bounds, sp_net *net) {
    size_t node = i * n->grid->count[1] + j;
    double height = n->grid->values[node], rises[4], share = 1;
    for (size_t k = 0; k < 4; k++) {
        double du = handle_length(n->grid, 0, i, k / 2), dv = handle_length(n->grid, 1, j, k % 2);
        rises[k] = du * n->slopes[0].values[node] +
                   dv * (n->slopes[1].values[node] + du * n->twists.values[node]);
        if (rises[k] != 0)
            share = fmin(share, ((rises[k] > 0 ? bounds.high : bounds.low) - height) / rises[k]);
    }
    for (size_t k = 0; k < 4; k++)
        net->points[(2 * i + k / 2) * net->along[1].count + 2 * j + k % 2] =
            SP_MAX(bounds.low, height + share * rises[k]);
}

/* Without `bounds`, each node's are the heights around it. */
static sp_net net_of(sp_pool *pool, const nodes *n, const sp_range *bounds) {
    const sp_grid *grid = n->grid;
    sp_net net = {.along = {on_double_knots(pool, grid->at[0], grid->count[0]),
                            on_double_knots(pool, grid->at[1], grid->count[1])},
                  .width = 1};
    net.points = SP_NEW(pool, double, sp_net_size(&net));
    for (size_t i = 0; i < grid->count[0]; i++)
        for (size_t j = 0; j < grid->count[1]; j++)
            set_node(n, i, j, bounds ? *bounds : heights_around(grid, i, j), &net);
    return net;
}

sp_net sp_bounded_net(sp_pool *pool, const sp_grid *grid) {
    sp_pool *scratch = sp_pool_child(pool);
    sp_grid filled = sp_grid_filled(scratch, grid, 1);
    nodes n = nodes_of(scratch, &filled);
    sp_net net = net_of(pool, &n, NULL);
    sp_pool_free(scratch);
    return net;
}

/* A node's place in data units, for a message. */
static const char *place_of(sp_pool *pool, const sp_grid *grid, size_t i, size_t j) {
    double x = grid->at[0][i], y = grid->at[1][j];
    return sp_format(pool, "x = %.10g, y = %.10g", grid->log[0] ? pow(10, x) : x,
                     grid->log[1] ? pow(10, y) : y);
}

bool sp_net_above(sp_context *cx, const sp_grid *grid, double level, sp_net *net) {
    for (size_t i = 0; i < grid->count[0]; i++)
        for (size_t j = 0; j < grid->count[1]; j++)
            if (*sp_grid_node(grid, 0, i, j) < level)
                return sp_fail(cx, SP_INVALID,
                               "the height at %s is %s; --method auto passes through any heights "
                               "without overshoot",
                               place_of(cx->pool, grid, i, j),
                               level == 0 && !grid->log[2] ? "negative"
                                                           : "below the level of --above");
    sp_pool *scratch = sp_pool_child(cx->pool);
    sp_grid filled = sp_grid_filled(scratch, grid, 1);
    nodes n = nodes_of(scratch, &filled);
    *net = net_of(cx->pool, &n, &(sp_range){level, INFINITY});
    sp_pool_free(scratch);
    return true;
}

static double step_after(const sp_grid *grid, size_t d, size_t along, size_t line) {
    return *sp_grid_node(grid, d, along + 1, line) - *sp_grid_node(grid, d, along, line);
}

/* 1 or -1, as the first step along a direction that is not level. */
static double way_of(const sp_grid *grid, size_t d) {
    for (size_t line = 0; line < grid->count[1 - d]; line++)
        for (size_t along = 0; along + 1 < grid->count[d]; along++)
            if (fabs(step_after(grid, d, along, line)) > 0)
                return copysign(1, step_after(grid, d, along, line));
    return 1;
}

/* Goes uphill through the nodes. None may be lower than one behind it, and a missing one becomes as
 * high as those are. */
static bool fill_monotone(sp_context *cx, sp_grid *grid, const double way[2]) {
    size_t rows = grid->count[0], columns = grid->count[1];
    double lowest = sp_range_of(grid->values, rows * columns, 1).low;
    for (size_t a = 0; a < rows; a++)
        for (size_t b = 0; b < columns; b++) {
            size_t i = way[0] > 0 ? a : rows - 1 - a, j = way[1] > 0 ? b : columns - 1 - b;
            double *height = sp_grid_node(grid, 0, i, j);
            double behind =
                fmax(a ? *sp_grid_node(grid, 0, way[0] > 0 ? i - 1 : i + 1, j) : lowest,
                     b ? *sp_grid_node(grid, 0, i, way[1] > 0 ? j - 1 : j + 1) : lowest);
            if (*height < behind)
                return sp_fail(cx, SP_INVALID,
                               "the heights are not monotone: they turn back at %s; --method auto "
                               "passes through any heights without overshoot",
                               place_of(cx->pool, grid, i, j));
            *height = isnan(*height) ? behind : *height;
        }
    return true;
}

/* A node's control points may take up half of each step beside it. */
static void limit_slopes(nodes *n, size_t d, double way) {
    const sp_grid *grid = n->grid;
    for (size_t along = 0; along + 1 < grid->count[d]; along++)
        for (size_t line = 0; line < grid->count[1 - d]; line++) {
            double most =
                fabs(step_after(grid, d, along, line)) / 2 / handle_length(grid, d, along, 1);
            for (size_t end = along; end <= along + 1; end++) {
                double *slope = sp_grid_node(&n->slopes[d], d, end, line);
                *slope = way * fmax(0, fmin(way * *slope, most));
            }
        }
}

/* The control points beside a line keep their order only if the slopes across it change, from node
 * to node, by no more than the rest of the step allows. */
static void even_out_slopes_across(nodes *n, size_t d, size_t line) {
    const sp_grid *grid = n->grid;
    size_t steps = grid->count[d] - 1;
    double aside = fmax(-handle_length(grid, 1 - d, line, 0), handle_length(grid, 1 - d, line, 1));
    for (size_t k = 0; k < 2 * steps; k++) {
        bool forth = k < steps;
        size_t along = forth ? k : 2 * steps - 1 - k;
        double taken = *sp_grid_node(&n->slopes[d], d, along, line) +
                       *sp_grid_node(&n->slopes[d], d, along + 1, line);
        double rest =
            fabs(step_after(grid, d, along, line)) - fabs(taken) * handle_length(grid, d, along, 1);
        double before = *sp_grid_node(&n->slopes[1 - d], d, along + !forth, line);
        double *slope = sp_grid_node(&n->slopes[1 - d], d, along + forth, line);
        *slope = copysign(fmin(fabs(*slope), fabs(before) + fmax(0, rest) / aside), *slope);
    }
}

bool sp_monotone_net(sp_context *cx, const sp_grid *grid, sp_net *net) {
    const double way[2] = {way_of(grid, 0), way_of(grid, 1)};
    size_t count = grid->count[0] * grid->count[1];
    sp_pool *scratch = sp_pool_child(cx->pool);
    sp_grid filled = *grid;
    filled.values = sp_copy(scratch, grid->values, count, sizeof(double));
    if (!fill_monotone(cx, &filled, way))
        return false;
    nodes n = nodes_of(scratch, &filled);
    memset(n.twists.values, 0, count * sizeof(double));
    for (size_t d = 0; d < 2; d++)
        limit_slopes(&n, d, way[d]);
    for (size_t d = 0; d < 2; d++)
        for (size_t line = 0; line < grid->count[1 - d]; line++)
            even_out_slopes_across(&n, d, line);
    *net = net_of(cx->pool, &n, &(sp_range){-INFINITY, INFINITY});
    sp_pool_free(scratch);
    return true;
}
