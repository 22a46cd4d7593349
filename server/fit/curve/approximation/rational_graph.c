#include "server/fit/curve/approximation/rational_graph.h"

#include "protocol/nurbs/refine.h"

#include <stdbool.h>

/* The same knots, each standing once more. */
static sp_curve on_raised_knots(sp_pool *pool, const sp_curve *function) {
    size_t total = sp_curve_knot_count(function), count = 0;
    double *knots = SP_NEW(pool, double, 2 * total);
    for (size_t i = 0; i < total; i++) {
        if (i == 0 || function->knots[i] != function->knots[i - 1])
            knots[count++] = function->knots[i];
        knots[count++] = function->knots[i];
    }
    size_t degree = function->degree + 1, points = count - degree - 1;
    return (sp_curve){
        degree, points, 2, knots, SP_NEW(pool, double, 2 * points), SP_NEW(pool, double, points)};
}

/* The longest span under a control point, where its blossom is best conditioned. */
static size_t span_under(const sp_curve *function, const sp_curve *graph, size_t point) {
    const double *knots = graph->knots + point;
    size_t longest = 0;
    for (size_t k = 1; k <= graph->degree; k++)
        if (knots[k + 1] - knots[k] > knots[longest + 1] - knots[longest])
            longest = k;
    return sp_find_span(function->knots, function->degree, function->count, knots[longest]);
}

/* The blossom of a product with a linear factor is the mean, over the arguments, of that factor at
 * one of them times the other factor's blossom at the rest. */
sp_curve sp_rational_graph(sp_pool *pool, const sp_curve *function) {
    sp_curve graph = on_raised_knots(pool, function);
    for (size_t i = 0; i < graph.count; i++) {
        const double *knots = graph.knots + i + 1;
        size_t span = span_under(function, &graph, i);
        double x = 0, y = 0, weight = 0;
        for (size_t omitted = 0; omitted < graph.degree; omitted++) {
            double arguments[SP_MAX_DEGREE], blossom[4];
            for (size_t k = 0; k < function->degree; k++)
                arguments[k] = knots[k + (k >= omitted)];
            sp_curve_blossom(function, span, arguments, blossom);
            x += (knots[omitted] - knots[0]) * blossom[3];
            y += blossom[0];
            weight += blossom[3];
        }
        graph.points[2 * i] = knots[0] + x / weight;
        graph.points[2 * i + 1] = y / weight;
        graph.weights[i] = weight / (double)graph.degree;
    }
    return graph;
}
