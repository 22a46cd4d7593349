/*
 * What makes the curves of Vassilev 1996 fair is that they slow down where the data is steep, which
 * a spline in x cannot do: minimising the energy over x overshoots much as the natural cubic does.
 * So a graph's rows are faired as a path, as a square plot shows them, and the graph is the
 * interpolant of that path.
 */
#include "server/fit/curve/fair/fair.h"
#include "server/fit/curve/fair/grading.h"
#include "server/fit/curve/interpolation/interpolant.h"
#include "server/numeric/values.h"

#include <math.h>

/* With few rows, a span is long enough for its curvature to be seen. */
static size_t points_a_span(const sp_samples *graph) {
    return graph->count <= 200 ? 10 : 3;
}

/* Where the path turns upright or back, it is drawn towards its chord until x advances at this
 * share of its mean pace between the two rows. */
static const double SLOWEST = 0.15;

/* The rows as points (x, y) by chord length, with x from 0 to 1. */
static sp_samples as_path(sp_pool *pool, const sp_samples *graph) {
    size_t count = graph->count;
    sp_samples path = {.count = count,
                       .width = 2,
                       .closed = graph->closed,
                       .u = SP_NEW(pool, double, count),
                       .values = SP_NEW(pool, double, 2 * count)};
    sp_range y = sp_range_of(graph->values, count, 1);
    for (size_t i = 0; i < count; i++) {
        double *point = path.values + 2 * i;
        point[0] = (graph->u[i] - graph->u[0]) / (graph->u[count - 1] - graph->u[0]);
        point[1] = graph->values[i];
        if (i > 0)
            path.u[i] =
                path.u[i - 1] + hypot(point[0] - point[-2],
                                      y.high > y.low ? (point[1] - point[-1]) / sp_width(y) : 0);
    }
    return path;
}

/* Turns the path's x between two rows, at `parts` even steps, into shares of the way that rise. */
static void make_rising(double *x, double *y, size_t parts) {
    double slowest = INFINITY, from = x[0], to = x[parts];
    for (size_t k = 0; k <= parts; k++) {
        x[k] = k == 0 ? 0 : k == parts ? 1 : to > from ? (x[k] - from) / (to - from) : 0;
        slowest = k > 0 ? fmin(slowest, (x[k] - x[k - 1]) * (double)parts) : slowest;
    }
    double even = slowest < SLOWEST ? (SLOWEST - slowest) / (1 - slowest) : 0;
    for (size_t k = 1; k < parts; k++) {
        double share = (double)k / (double)parts;
        x[k] += even * (share - x[k]);
        y[k] += even * (y[0] + share * (y[parts] - y[0]) - y[k]);
    }
}

/* Adds a row of the graph and the path's points up to the next row. */
static void add_interval(sp_samples *dense, const sp_samples *graph, const sp_samples *path,
                         const sp_fair_curve *fair, size_t row) {
    size_t last = graph->count - 1;
    double start = fair->u[row], length = fair->u[row + 1] - start, total = fair->u[last];
    size_t parts =
        points_a_span(graph) * (size_t)lround(length / total * (double)(last + fair->added));
    double *x = dense->u + dense->count, *y = dense->values + dense->count;
    for (size_t k = 0; k <= parts; k++) {
        double point[2], u = start + length * (double)k / (double)parts;
        sp_curve_point(&fair->curve, u, point);
        x[k] = point[0] + (path->closed ? u / total : 0);
        y[k] = k == 0 ? graph->values[row] : point[1];
    }
    make_rising(x, y, parts);
    /* Rows that are only a few doubles apart have no room between them. */
    bool roomy = true;
    for (size_t k = 0; k <= parts; k++) {
        x[k] = k == parts ? graph->u[row + 1]
                          : graph->u[row] + x[k] * (graph->u[row + 1] - graph->u[row]);
        roomy &= k == 0 || x[k] - x[k - 1] > 1e-14 * fabs(x[k]);
    }
    dense->count += roomy ? parts : 1;
}

static bool fair_path(sp_context *cx, sp_samples *path, size_t degree, sp_stiffness stiffness,
                      sp_fair_curve *fair) {
    if (!sp_fair_interpolant(cx, path, degree, stiffness, fair))
        return false;
    if (!path->closed)
        return true;
    /* What repeats is x less the parameter, whose values are known only now. */
    for (size_t i = 0; i < path->count; i++)
        path->values[2 * i] -= fair->u[i] / fair->u[path->count - 1];
    return sp_fair_interpolant(cx, path, degree, stiffness, fair);
}

static sp_samples dense_graph(sp_pool *pool, const sp_samples *graph, const sp_samples *path,
                              const sp_fair_curve *fair) {
    size_t last = graph->count - 1, room = points_a_span(graph) * (last + fair->added) + 1;
    sp_samples dense = {
        .width = 1, .u = SP_NEW(pool, double, room), .values = SP_NEW(pool, double, room)};
    for (size_t row = 0; row < last; row++)
        add_interval(&dense, graph, path, fair, row);
    dense.u[dense.count] = graph->u[last];
    dense.values[dense.count++] = graph->values[last];
    return dense;
}

bool sp_fair_graph(sp_context *cx, const sp_samples *graph, size_t degree, sp_stiffness stiffness,
                   sp_fair_curve *fair) {
    sp_pool *outer = sp_scratch_begin(cx);
    sp_samples path = as_path(cx->pool, graph);
    sp_curve curve;
    bool solved = fair_path(cx, &path, degree, stiffness, fair);
    if (solved) {
        sp_samples dense = dense_graph(cx->pool, graph, &path, fair);
        dense = sp_graded_graph(cx->pool, &dense, degree, graph->closed);
        sp_ends ends = graph->closed ? SP_ENDS_CLOSED : SP_ENDS_NATURAL;
        solved = sp_interpolant(cx, &dense, degree, ends, NULL, &curve);
    }
    if (solved)
        *fair = (sp_fair_curve){sp_curve_copy(outer, &curve), fair->added, NULL};
    sp_scratch_end(cx, outer);
    return solved;
}
