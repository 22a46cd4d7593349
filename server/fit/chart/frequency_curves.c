/* A sample's distribution as a curve: its density, or its empirical distribution function. */
#include "protocol/base/number.h"
#include "server/fit/chart/sample.h"
#include "server/fit/chart/series.h"

#include <math.h>

/* In bandwidths: how far the curve runs on beyond the data. */
static const double TAIL = 3;

/* Along the axis, with NaN for none. */
static sp_range bounds_of(const sp_chart_series *s, sp_sorted_values sample) {
    if (!sp_option_given(s->source->fit, "bounds"))
        return (sp_range){!s->log_places && sample.values[0] >= 0 ? 0 : NAN, NAN};
    sp_range given = sp_option_range(s->source->fit, "bounds");
    return s->log_places ? (sp_range){log10(given.low), log10(given.high)} : given;
}

static bool add_density(sp_context *cx, const sp_chart_series *s) {
    sp_sorted_values sample = sp_sorted_copy(cx->pool, s->y, s->count, s->log_places);
    sp_range bounds = bounds_of(s, sample), data = {sample.values[0], sample.values[s->count - 1]};
    double bandwidth = sp_option_given(s->source->fit, "bandwidth")
                           ? sp_option_number(s->source->fit, "bandwidth")
                           : sp_scott_bandwidth(sample);
    if (bandwidth == 0)
        return sp_fail(cx, SP_INVALID,
                       "a density needs values that differ, and all are %s; give --bandwidth, or "
                       "use --style histogram",
                       sp_number_text(s->y[0]).text);
    if (data.low < bounds.low || data.high > bounds.high)
        return sp_fail(cx, SP_INVALID, "some values lie outside --bounds; widen those");
    sp_object object = {.type = SP_NURBS, .dimension = 2, .graph = true, .log[0] = s->log_places};
    sp_range over = {fmax(bounds.low, data.low - TAIL * bandwidth),
                     fmin(bounds.high, data.high + TAIL * bandwidth)};
    if (!sp_kernel_density(cx, sample, bandwidth, bounds, over, &object.curve))
        return false;
    object.report = sp_chart_report(cx->pool, "density", s->count);
    sp_map_set(cx->pool, &object.report, "control_points", sp_count(object.curve.count));
    sp_map_set(cx->pool, &object.report, "bandwidth", sp_real(bandwidth));
    /* A fill in a colour of its own would be opaque. */
    sp_options_set(
        cx->pool, &object.style, "style",
        sp_str(sp_option_given(s->source->style, "color") || s->log_heights ? "line" : "fill"));
    sp_source_add(s->source, object);
    return true;
}

bool sp_make_densities(sp_context *cx, sp_chart *chart) {
    for (size_t i = 0; i < chart->count; i++)
        if (!sp_may_continue(cx) || !add_density(cx, &chart->series[chart->culprit = i]))
            return false;
    return true;
}

/* A path, since it starts with a step up from zero. */
static sp_curve steps_of(sp_pool *pool, sp_sorted_values sample) {
    sp_curve curve = sp_curve_new(pool, 1, sample.count + 1, 2);
    curve.points[0] = sample.values[0];
    curve.count = 1;
    for (size_t i = 0; i < sample.count; i++)
        if (i + 1 == sample.count || sample.values[i + 1] > sample.values[i]) {
            curve.points[2 * curve.count] = sample.values[i];
            curve.points[2 * curve.count++ + 1] = (double)(i + 1) / (double)sample.count;
        }
    for (size_t i = 1; i < sp_curve_knot_count(&curve); i++)
        curve.knots[i] = (double)(SP_MIN(i, curve.count) - 1);
    return curve;
}

bool sp_make_ecdfs(sp_context *cx, sp_chart *chart) {
    for (const sp_chart_series *s = chart->series; s < chart->series + chart->count; s++) {
        sp_object object = {
            .type = SP_NURBS,
            .dimension = 2,
            .report = sp_chart_report(cx->pool, "ecdf", s->count),
            .curve = steps_of(cx->pool, sp_sorted_copy(cx->pool, s->y, s->count, false))};
        sp_map_set(cx->pool, &object.report, "control_points", sp_count(object.curve.count));
        sp_options_set(cx->pool, &object.style, "style", sp_str("steps"));
        sp_source_add(s->source, object);
    }
    return true;
}
