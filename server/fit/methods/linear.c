/* Straight lines from row to row. */
#include "server/fit/method.h"

#include <string.h>

/* A graph is written as the plane curve at once, which saves a million rows a pass and a copy. */
static bool fit_linear(sp_context *cx, const sp_samples *samples, sp_options options, sp_fit *fit) {
    size_t count = samples->count;
    bool plane = samples->graph && samples->width == 1;
    sp_curve *curve = &fit->curve;
    *curve = (sp_curve){.degree = 1, .count = count, .dimension = samples->width + plane};
    curve->points = sp_resize(cx->pool, NULL, count * curve->dimension, sizeof(double));
    if (!plane || !fit->knots_optional) {
        curve->knots = sp_resize(cx->pool, NULL, count + 2, sizeof(double));
        memcpy(curve->knots + 1, samples->u, count * sizeof(double));
        curve->knots[0] = samples->u[0];
        curve->knots[count + 1] = samples->u[count - 1];
    }
    if (!plane)
        memcpy(curve->points, samples->values, count * samples->width * sizeof(double));
    for (size_t i = 0; plane && i < count; i++) {
        curve->points[2 * i] = samples->u[i];
        curve->points[2 * i + 1] = samples->values[i];
    }
    fit->measured = true;
    return sp_check_free_ends(cx, options);
}

const sp_fit_method sp_linear_method = {.about = {.names = "linear",
                                                  .kind = SP_THROUGH_ROWS,
                                                  .phrases = "straight lines",
                                                  .options = "ends"},
                                        .fit = fit_linear};
