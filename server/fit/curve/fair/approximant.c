/*
 * With B the samples' basis values, C the added points' and A = B'B + C'C, Vassilev 1996 minimises
 * V'KV subject to the normal equations (14) for any added points X. The conditions for that are
 *
 *     K V + A L = 0        A V - C'X = B'P        C L = 0.
 *
 * Vassilev adds a point to every long interval. Where spans hold many samples that would leave
 * no equation to hold the curve to them, so here an interval must also be long beside a span. The
 * samples keep their parameter values: he evens them only to save a quadrature.
 */
#include "server/fit/curve/fair/fair.h"
#include "server/numeric/knots.h"

#include <math.h>

enum {
    POINT,
    MULTIPLIER,
    ADDED,
    SLOTS
};

/* The share of energy in the normal equations, which settles spans that hold too few samples. */
static const double BRIDGING = 1e-9;

static sp_curve even_curve(sp_pool *pool, const sp_samples *samples, size_t degree,
                           size_t segments) {
    sp_range domain = {samples->u[0], samples->u[samples->count - 1]};
    sp_curve curve = sp_curve_on_even_knots(pool, degree, samples->width, domain, segments);
    return samples->closed ? sp_with_periodic_knots(pool, curve) : curve;
}

/* The weights are scaled to a mean of 1 for each span. */
static bool add_samples(sp_context *cx, const sp_fair_system *system, const sp_samples *samples) {
    const sp_curve *curve = &system->curve;
    size_t degree = curve->degree, width = samples->width, count = samples->count - samples->closed;
    double mean = samples->weights ? 0 : 1;
    for (size_t i = 0; samples->weights && i < count; i++)
        mean += samples->weights[i] / (double)count;
    double scale = (double)sp_fair_spans(system) / (double)count;
    for (size_t i = 0, span = degree; i < count; i++) {
        double basis[SP_MAX_DEGREE + 1],
            weight = scale * (samples->weights ? samples->weights[i] / mean : 1);
        span = sp_next_span(curve->knots, degree, curve->count, samples->u[i], span);
        sp_basis(curve->knots, degree, span, samples->u[i], basis);
        sp_fair_add_product(system, span, basis, weight, MULTIPLIER);
        for (size_t k = 0; k <= degree; k++) {
            double *side = sp_fair_side(system, span - degree + k, MULTIPLIER);
            for (size_t c = 0; c < width; c++)
                side[c] +=
                    weight * basis[k] * (samples->values[i * width + c] - samples->values[c]);
        }
        if (i % 4096 == 0 && !sp_may_continue(cx))
            return false;
    }
    return true;
}

/* A point is added at each knot that lies in a long interval, half a span or more from its ends. */
static size_t add_points(const sp_fair_system *system, const sp_samples *samples, double unit) {
    const double *u = samples->u, *knots = system->curve.knots;
    size_t degree = system->curve.degree, added = 0, after = 1;
    double mean = (u[samples->count - 1] - u[0]) / (double)(sp_samples_distinct(samples) - 1);
    for (size_t span = degree + 1; span < system->curve.count; span++) {
        while (u[after] < knots[span])
            after++;
        if (u[after] - u[after - 1] < 1.5 * mean ||
            fmin(u[after] - knots[span], knots[span] - u[after - 1]) < unit / 2)
            continue;
        sp_fair_constrain(system, span, knots[span], MULTIPLIER, span - degree + degree / 2, ADDED);
        double basis[SP_MAX_DEGREE + 1];
        sp_basis(knots, degree, span, knots[span], basis);
        sp_fair_add_product(system, span, basis, 1, MULTIPLIER);
        added++;
    }
    return added;
}

static bool solve(sp_context *cx, sp_pool *outer, const sp_samples *samples, size_t degree,
                  size_t segments, sp_stiffness stiffness, double smoothness, sp_fair_curve *fair) {
    sp_curve curve = even_curve(cx->pool, samples, degree, segments);
    size_t spans = curve.count - degree;
    sp_fair_system system = sp_fair_system_new(cx->pool, curve, samples->closed ? spans : 0, SLOTS);
    double unit = (samples->u[samples->count - 1] - samples->u[0]) / (double)spans;
    /* The scale of K does not change V, and a small one keeps the pivots out of it. */
    sp_stiffness bridging = {BRIDGING * stiffness.alpha, BRIDGING * stiffness.beta};
    double share = BRIDGING + pow(smoothness * (double)spans, 4);
    sp_stiffness penalty = {share * stiffness.alpha, share * stiffness.beta};
    for (size_t span = degree; span < curve.count; span++) {
        sp_fair_add_energy(&system, span, bridging, unit, POINT);
        sp_fair_add_energy(&system, span, penalty, unit, MULTIPLIER);
    }
    *fair = (sp_fair_curve){.added = add_points(&system, samples, unit)};
    return add_samples(cx, &system, samples) &&
           sp_fair_solve(cx, outer, &system, samples, &fair->curve);
}

bool sp_fair_approximant(sp_context *cx, const sp_samples *samples, size_t degree, size_t segments,
                         sp_stiffness stiffness, double smoothness, sp_fair_curve *fair) {
    sp_pool *outer = sp_scratch_begin(cx);
    bool solved = solve(cx, outer, samples, degree, segments, stiffness, smoothness, fair);
    sp_scratch_end(cx, outer);
    return solved;
}
