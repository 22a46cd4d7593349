#include "server/fit/curve/approximation/result.h"

#include "protocol/nurbs/refine.h"
#include "server/fit/curve/approximation/rational_graph.h"

void sp_approximant_result(sp_context *cx, const sp_samples *samples, const sp_approximation *how,
                           const sp_approximant *approximant, sp_fit *fit) {
    sp_pool *pool = cx->pool;
    sp_curve curve =
        samples->closed ? sp_curve_clamp(pool, &approximant->curve) : approximant->curve;
    if (approximant->bridged)
        sp_warn(
            cx,
            "some knot spans hold too few rows, so the curve crosses them with the least bending");
    fit->curve = samples->graph && curve.weights ? sp_rational_graph(pool, &curve) : curve;
    fit->u = approximant->u != samples->u ? approximant->u : NULL;
    fit->shapes = samples->width == 1 ? approximant->shapes : 0;
    fit->linear = (sp_linear_fit){approximant->curve, how->smoothing, approximant->effective_dof};
    fit->report = sp_map();
    sp_map_set(pool, &fit->report, "norm", sp_str(sp_option_text(how->options, "norm")));
    if (how->rational)
        sp_map_set(pool, &fit->report, "rational", sp_bool(curve.weights != NULL));
    if (how->shapes & SP_MONOTONE)
        sp_map_set(pool, &fit->report, "direction",
                   sp_str(approximant->shapes & SP_INCREASING ? "increasing" : "decreasing"));
}
