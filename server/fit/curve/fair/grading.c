#include "server/fit/curve/fair/grading.h"

#include "server/fit/curve/shape/monotone.h"

#include <math.h>

/* A step may be this many times its neighbour before it is divided. */
static const double SLACK = 2;

/* An interpolant's ringing dies away from point to point only if the steps grow more slowly than
 * it decays, and the higher the degree, the more slowly it does. */
static double growth_for(size_t degree) {
    return degree <= 3 ? 0.5 : 4.5 / (double)(degree * degree);
}

/* The longest step allowed at each point. */
static double *longest_steps(sp_pool *pool, const sp_samples *graph, double growth, bool closed) {
    size_t last = graph->count - 1;
    const double *x = graph->u;
    double *longest = SP_NEW(pool, double, graph->count);
    for (size_t i = 0; i <= last; i++)
        longest[i] =
            SLACK * fmin(i > 0 ? x[i] - x[i - 1] : INFINITY, i < last ? x[i + 1] - x[i] : INFINITY);
    for (int round = 0; round <= closed; round++) {
        if (round > 0)
            longest[0] = longest[last] = fmin(longest[0], longest[last]);
        for (size_t i = 1; i <= last; i++)
            longest[i] = SP_MIN(longest[i], longest[i - 1] + growth * (x[i] - x[i - 1]));
        for (size_t i = last; i > 0; i--)
            longest[i - 1] = SP_MIN(longest[i - 1], longest[i] + growth * (x[i] - x[i - 1]));
    }
    return longest;
}

/* Adds places between x[0] and x[1], whose steps grow geometrically from those at both ends. */
static void divide(sp_pool *pool, const double *x, const double *longest, double growth,
                   sp_samples *graded) {
    double peak = (longest[0] + longest[1] + growth * (x[1] - x[0])) / 2;
    double rising = log(peak / longest[0]), total = rising + log(peak / longest[1]);
    size_t parts = isfinite(total) ? (size_t)ceil(total / growth) : 1;
    for (size_t k = 1; k < parts; k++) {
        double t = total * (double)k / (double)parts;
        double at = t < rising ? x[0] + longest[0] * expm1(t) / growth
                               : x[1] - longest[1] * expm1(total - t) / growth;
        if (fmin(at - graded->u[graded->count - 1], x[1] - at) > 1e-14 * fabs(at))
            SP_APPEND(pool, graded->u, graded->count, at);
    }
}

sp_samples sp_graded_graph(sp_pool *pool, const sp_samples *graph, size_t degree, bool closed) {
    const double *x = graph->u, growth = growth_for(degree);
    const double *longest = longest_steps(pool, graph, growth, closed);
    sp_samples graded = {.width = 1};
    for (size_t i = 0; i < graph->count; i++) {
        SP_APPEND(pool, graded.u, graded.count, x[i]);
        if (i + 1 < graph->count && x[i + 1] - x[i] > fmin(longest[i], longest[i + 1]))
            divide(pool, x + i, longest + i, growth, &graded);
    }
    if (graded.count == graph->count)
        return *graph;
    sp_curve between = sp_monotone_curve(pool, graph, (sp_options){0});
    graded.values = SP_NEW(pool, double, graded.count);
    for (size_t i = 0, next = 0; i < graded.count; i++)
        if (graded.u[i] == x[next])
            graded.values[i] = graph->values[next++];
        else
            sp_curve_point_on(&between, between.degree * next, graded.u[i], graded.values + i);
    return graded;
}
