#include "server/fit/approximation/delivery.h"

#include "protocol/nurbs/refine.h"
#include "server/fit/approximation/rational_graph.h"

#include <math.h>

/* Whether the curve goes much further than the rows, judged by its control points and then by the
 * points of the curve that they pull. */
static bool swings(sp_pool *pool, const sp_samples *samples, const sp_curve *curve) {
    size_t width = samples->width, stride = samples->count / (8 * curve->count) + 1;
    double low = INFINITY, high = -INFINITY, *point = SP_NEW(pool, double, width);
    for (size_t i = 0; i < samples->count; i += stride)
        for (size_t c = 0; c < width; c++) {
            low = SP_MIN(low, samples->values[i * width + c]);
            high = SP_MAX(high, samples->values[i * width + c]);
        }
    double middle = low / 2 + high / 2, reach = 2 * (high - low);
    for (size_t i = 0; i < curve->count * width && reach > 0; i++) {
        if (fabs(curve->points[i] - middle) <= reach)
            continue;
        sp_curve_point(curve, sp_greville(curve->knots, curve->degree, i / width), point);
        if (fabs(point[i % width] - middle) > reach)
            return true;
    }
    return false;
}

void sp_deliver_approximant(sp_context *cx, const sp_samples *samples, const sp_approximation *how,
                            const sp_approximant *approximant, sp_fit *fit) {
    sp_pool *pool = cx->pool;
    sp_curve curve =
        samples->closed ? sp_curve_clamp(pool, &approximant->curve) : approximant->curve;
    if (samples->count < 100 * curve.count && swings(pool, samples, &curve))
        sp_warn(cx, "the curve swings far beyond the rows where few of them hold it; use fewer "
                    "segments, --knot-rule density or --method smooth");
    else if (approximant->bridged)
        sp_warn(
            cx,
            "some knot spans hold too few rows, so the curve crosses them with the least bending");
    fit->curve = samples->graph && curve.weights ? sp_rational_graph(pool, &curve) : curve;
    fit->u = approximant->u != samples->u ? approximant->u : NULL;
    fit->report = sp_map();
    sp_map_set(pool, &fit->report, "norm", sp_str(sp_option_text(how->options, "norm")));
    if (how->rational)
        sp_map_set(pool, &fit->report, "rational", sp_bool(curve.weights != NULL));
    if (how->shapes & SP_MONOTONE)
        sp_map_set(pool, &fit->report, "direction",
                   sp_str(approximant->shapes & SP_INCREASING ? "increasing" : "decreasing"));
}
