#include "server/fit/chart/sample.h"

#include "protocol/base/number.h"

#include <math.h>

/* In bandwidths: how far a kernel counts, the step of the knots, and how near values are taken as
 * one. */
static const double REACH = 6, STEP = 0.25, MERGED = 0.02;

enum {
    MOST_SPANS = 100000
};

sp_sorted_values sp_sorted_copy(sp_pool *pool, const double *values, size_t count,
                                bool logarithms) {
    sp_sorted_values sample = {sp_copy(pool, values, count, sizeof *values), count};
    for (size_t i = 0; i < count && logarithms; i++)
        sample.values[i] = log10(values[i]);
    sp_sort_numbers(sample.values, count);
    return sample;
}

double sp_quantile(sp_sorted_values sample, double share) {
    double place = share * (double)(sample.count - 1);
    size_t below = (size_t)place, above = SP_MIN(below + 1, sample.count - 1);
    return sample.values[below] +
           (place - (double)below) * (sample.values[above] - sample.values[below]);
}

double sp_scott_bandwidth(sp_sorted_values sample) {
    double count = (double)sample.count, least = sample.values[0],
           span = sample.values[sample.count - 1] - least, mean = 0, squares = 0;
    if (span == 0)
        return 0;
    for (size_t i = 0; i < sample.count; i++)
        mean += (sample.values[i] - least) / span / count;
    for (size_t i = 0; i < sample.count; i++)
        squares += pow((sample.values[i] - least) / span - mean, 2);
    return span * sqrt(squares / (count - 1)) * pow(count, -0.2);
}

/* Heights and slopes at even steps. */
typedef struct {
    double start, step, bandwidth;
    size_t spans;
    double *heights, *slopes;
} grid;

static void add_kernel(grid *g, double centre, double mass) {
    double reach = REACH * g->bandwidth,
           first = fmax(0, ceil((centre - reach - g->start) / g->step)),
           last = fmin((double)g->spans, floor((centre + reach - g->start) / g->step));
    for (size_t i = (size_t)fmin(first, MOST_SPANS + 1); first <= last && (double)i <= last; i++) {
        double z = (g->start - centre + (double)i * g->step) / g->bandwidth,
               height = mass * exp(-z * z / 2) / (g->bandwidth * sqrt(2 * M_PI));
        g->heights[i] += height;
        g->slopes[i] -= height * z * g->step / g->bandwidth;
    }
}

/* The Hermite cubics, with each inner knot twice. The slopes are for a step of 1. */
static sp_curve hermite_graph(sp_pool *pool, const grid *g, double end) {
    sp_curve curve = sp_curve_new(pool, 3, 2 * g->spans + 2, 2);
    for (size_t i = 0; i < sp_curve_knot_count(&curve); i++) {
        size_t node = i < 2 ? 0 : i / 2 - 1;
        curve.knots[i] = node >= g->spans ? end : g->start + (double)node * g->step;
    }
    for (size_t i = 0; i < curve.count; i++) {
        double side = i == 0 || i + 1 == curve.count ? 0 : i % 2 ? 1 : -1;
        curve.points[2 * i] = sp_greville(curve.knots, 3, i);
        curve.points[2 * i + 1] = fmax(0, g->heights[i / 2] + side * g->slopes[i / 2] / 3);
    }
    return curve;
}

bool sp_kernel_density(sp_context *cx, sp_sorted_values sample, double bandwidth, sp_range bounds,
                       sp_range over, sp_curve *curve) {
    const double finest = 1e-13;
    double spans = ceil(sp_width(over) / (STEP * bandwidth));
    if (!(spans >= 1 && spans <= MOST_SPANS) || !isnormal(bandwidth) ||
        sp_width(over) / spans < finest * fabs(over.low))
        return sp_fail(
            cx, SP_INVALID,
            "a bandwidth of %s does not suit values from %s to %s; give another --bandwidth",
            sp_number_text(bandwidth).text, sp_number_text(sample.values[0]).text,
            sp_number_text(sample.values[sample.count - 1]).text);
    grid g = {over.low,
              sp_width(over) / spans,
              bandwidth,
              (size_t)spans,
              SP_NEW(cx->pool, double, (size_t)spans + 1),
              SP_NEW(cx->pool, double, (size_t)spans + 1)};
    for (size_t first = 0, end = 0; first < sample.count; first = end) {
        double offsets = 0;
        for (;
             end < sample.count && sample.values[end] - sample.values[first] <= MERGED * bandwidth;
             end++)
            offsets += sample.values[end] - sample.values[first];
        double centre = sample.values[first] + offsets / (double)(end - first),
               mass = (double)(end - first) / (double)sample.count;
        add_kernel(&g, centre, mass);
        if (isfinite(bounds.low))
            add_kernel(&g, 2 * bounds.low - centre, mass);
        if (isfinite(bounds.high))
            add_kernel(&g, 2 * bounds.high - centre, mass);
    }
    *curve = hermite_graph(cx->pool, &g, over.high);
    return true;
}
