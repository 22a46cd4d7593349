#include "server/fit/series/shading.h"

#include "server/fit/curve/shape/monotone.h"

/* Writes an edge's points, `stride` numbers apart. It is rounded as the default curve through the
 * rows is, so that the curve keeps inside its band. */
static void trace_edge(sp_pool *pool, const sp_samples *edge, size_t steps, double *point,
                       ptrdiff_t stride) {
    sp_pool *scratch = sp_pool_child(pool);
    sp_curve curve = steps > 1 ? sp_monotone_curve(scratch, edge, (sp_options){0}) : (sp_curve){0};
    for (size_t k = 0; k <= (edge->count - 1) * steps; k++) {
        size_t i = k / steps;
        double *here = point + (ptrdiff_t)k * stride, share = (double)(k % steps) / (double)steps;
        here[0] = edge->u[i];
        here[1] = edge->values[i];
        if (share > 0)
            sp_curve_point(&curve, edge->u[i] + share * (edge->u[i + 1] - edge->u[i]), here);
    }
    sp_pool_free(scratch);
}

sp_points sp_band_outline(sp_pool *pool, const sp_rows *rows, size_t first, size_t count,
                          size_t steps) {
    double *x = rows->coordinate[0] + first;
    for (size_t i = 1; i < count; i++)
        steps = x[i] > x[i - 1] && count > 2 ? steps : 1;
    sp_points outline = {.count = 2 * ((count - 1) * steps + 1)};
    outline.points = SP_NEW(pool, double, 2 * outline.count);
    sp_samples edge = {
        .count = count, .width = 1, .graph = true, .u = x, .values = rows->coordinate[1] + first};
    trace_edge(pool, &edge, steps, outline.points, 2);
    edge.values = rows->coordinate[2] + first;
    trace_edge(pool, &edge, steps, outline.points + 2 * (outline.count - 1), -2);
    return outline;
}
