#include "server/fit/curve/approximation/parameter_correction.h"

#include <math.h>
#include <string.h>

static double distance(const double *a, const double *b, size_t width) {
    double length = hypot(a[0] - b[0], width > 1 ? a[1] - b[1] : 0);
    return width > 2 ? hypot(length, a[2] - b[2]) : length;
}

/* The foot of the perpendicular on the tangent at u, or a point part of the way to it, if the
 * curve is nearer there. */
static double nearer(const sp_curve *curve, size_t span, double u, const double *target) {
    size_t width = curve->dimension;
    double rows[6], origin[3] = {0}, point[3], step = 0;
    sp_curve_derivatives(curve, span, u, 1, rows);
    double speed = distance(rows + width, origin, width), before = distance(rows, target, width);
    for (size_t c = 0; c < width; c++)
        step += (target[c] - rows[c]) / speed * (rows[width + c] / speed);
    sp_range domain = sp_curve_domain(curve);
    double longest = (curve->knots[span + 1] - curve->knots[span]) / 2;
    step = isfinite(step) ? fmax(-longest, fmin(step, longest)) : 0;
    for (int halving = 0; halving < 3; halving++, step /= 2) {
        double moved = fmax(domain.low, fmin(u + step, domain.high));
        sp_curve_point_on(curve,
                          sp_next_span(curve->knots, curve->degree, curve->count, moved, span),
                          moved, point);
        if (distance(point, target, width) <= before)
            return moved;
    }
    return u;
}

/* Values that have passed one another meet half way. */
static void restore_order(sp_pool *pool, double *u, size_t count) {
    double *rising = sp_copy(pool, u, count, sizeof *u), falling = u[count - 1];
    for (size_t i = 1; i + 1 < count; i++)
        rising[i] = fmin(fmax(rising[i], rising[i - 1]), falling);
    for (size_t i = count - 2; i > 0; i--) {
        falling = fmax(fmin(falling, u[i]), u[0]);
        u[i] = falling / 2 + rising[i] / 2;
    }
}

void sp_project_samples(sp_pool *pool, const sp_samples *samples, sp_approximant *fitted) {
    const sp_curve *curve = &fitted->curve;
    double *u = sp_copy(pool, fitted->u, samples->count, sizeof(double));
    for (size_t i = 1, span = curve->degree; i + 1 < samples->count; i++) {
        span = sp_next_span(curve->knots, curve->degree, curve->count, u[i], span);
        u[i] = nearer(curve, span, u[i], samples->values + i * samples->width);
    }
    restore_order(pool, u, samples->count);
    fitted->u = u;
}

/* The longest way that the curve goes round between two rows, beyond what a half circle would.
 * Nothing else keeps it from growing loops where no row looks. */
static double detour(const sp_samples *samples, const sp_approximant *fitted) {
    const sp_curve *curve = &fitted->curve;
    size_t width = samples->width, span = curve->degree;
    double worst = 0, point[3];
    for (size_t i = 1; i < samples->count; i++) {
        const double *to = samples->values + i * width, *from = to - width;
        double u = fitted->u[i - 1] / 2 + fitted->u[i] / 2;
        span = sp_next_span(curve->knots, curve->degree, curve->count, u, span);
        sp_curve_point_on(curve, span, u, point);
        worst = fmax(worst, distance(from, point, width) + distance(point, to, width) -
                                M_SQRT2 * distance(from, to, width));
    }
    return worst;
}

/* The derivative half way from each row to the next. */
static double *velocities(sp_pool *pool, const sp_samples *samples, const sp_approximant *fitted) {
    const sp_curve *curve = &fitted->curve;
    size_t width = samples->width, span = curve->degree;
    double *found = SP_NEW(pool, double, samples->count *width), rows[6];
    for (size_t i = 0; i + 1 < samples->count; i++) {
        double u = fitted->u[i] / 2 + fitted->u[i + 1] / 2;
        span = sp_next_span(curve->knots, curve->degree, curve->count, u, span);
        sp_curve_derivatives(curve, span, u, 1, rows);
        memcpy(found + i * width, rows + width, width * sizeof *found);
    }
    return found;
}

typedef struct {
    const sp_samples *samples;
    const sp_spline_space *space;
    const sp_approximation *how;
    sp_approximant best;
    sp_pool *keep, *best_pool;
    double error, longest_detour;
    const double *first_velocities;
    bool trimming;   /* see trim_ends() */
    double *earlier; /* the parameter values before the best */
} correction;

static void keep_as_best(correction *c, const sp_approximant *fitted, double error) {
    sp_pool *pool = sp_pool_child(c->keep);
    memcpy(c->earlier, c->best.u, c->samples->count * sizeof(double));
    c->best = sp_approximant_copy(pool, c->samples, fitted);
    c->error = error;
    sp_pool_free(c->best_pool);
    c->best_pool = pool;
}

static double error_of(sp_pool *pool, const correction *c, const sp_approximant *fitted) {
    return sp_mean_error(c->samples, sp_approximant_errors(pool, c->samples, fitted),
                         sp_norm_power(c->how->norm));
}

/* A curve with too few spans can come nearer to the rows by folding back on itself. Before that it
 * slows to a halt, so it must keep a share of the first fit's speed in that fit's direction. */
static bool folds(sp_pool *pool, const correction *c, const sp_approximant *fitted) {
    const double least_share = 0.2, origin[3] = {0};
    const double *now = velocities(pool, c->samples, fitted), *first = c->first_velocities;
    size_t width = c->samples->width;
    for (size_t i = 0; i + 1 < c->samples->count; i++, now += width, first += width) {
        double speed = distance(first, origin, width), share = 0;
        for (size_t k = 0; k < width; k++)
            share += now[k] / speed * (first[k] / speed);
        if (share < least_share)
            return true;
    }
    return false;
}

/* L1 will give up an end row as an outlier and run on past it. This stretches the parameter values
 * so that the curve ends beside the end rows again. */
static void trim_ends(const correction *c, double *u) {
    const sp_curve *curve = &c->best.curve;
    size_t last = c->samples->count - 1;
    double low = nearer(curve, curve->degree, u[0], c->samples->values);
    double high =
        nearer(curve, curve->count - 1, u[last], c->samples->values + last * c->samples->width);
    for (size_t i = 1; i < last && low < high; i++)
        u[i] = u[0] + (u[last] - u[0]) * ((u[i] - low) / (high - low));
}

static bool try_values(sp_context *cx, correction *c, double *u) {
    sp_samples moved = *c->samples;
    moved.u = u;
    sp_approximant fitted;
    if (!sp_approximate(cx, &moved, c->space, c->how, &fitted))
        return false;
    sp_project_samples(cx->pool, &moved, &fitted);
    double error = error_of(cx->pool, c, &fitted);
    if (error < c->error && detour(&moved, &fitted) <= c->longest_detour &&
        !folds(cx->pool, c, &fitted))
        keep_as_best(c, &fitted, error);
    return true;
}

/* Fitting and projecting in turn creeps along a valley, so each round first carries on with a share
 * of the last one's movement. */
static bool try_round(sp_context *cx, correction *c, double momentum) {
    sp_samples moved = *c->samples;
    moved.u = SP_NEW(cx->pool, double, moved.count);
    for (size_t i = 0; i < moved.count; i++)
        moved.u[i] = c->best.u[i] + momentum * (c->best.u[i] - c->earlier[i]);
    if (c->trimming)
        trim_ends(c, moved.u);
    restore_order(cx->pool, moved.u, moved.count);
    return try_values(cx, c, moved.u);
}

static bool run_rounds(sp_context *cx, correction *c, size_t rounds) {
    for (size_t streak = 0; rounds > 0; rounds--) {
        double before = c->error;
        sp_pool *outer = sp_scratch_begin(cx);
        bool going = try_round(cx, c, (double)streak / (double)(streak + 3));
        sp_scratch_end(cx, outer);
        if (!going)
            return false;
        bool gained = c->error < (1 - 1e-5) * before;
        if (!gained && streak == 0 && !c->trimming)
            break;
        c->trimming &= gained || streak > 0;
        streak = gained ? streak + 1 : 0;
    }
    return true;
}

/* L1 and Linf heed few rows, and stall where least squares gets through. */
static bool try_values_of_squares(sp_context *cx, correction *c, size_t rounds) {
    sp_approximation squares = *c->how;
    squares.norm = SP_L2;
    sp_approximant fitted;
    if (!sp_approximate_correcting(cx, c->samples, c->space, &squares, rounds, &fitted))
        return false;
    return try_values(cx, c, fitted.u);
}

bool sp_approximate_correcting(sp_context *cx, const sp_samples *samples,
                               const sp_spline_space *space, const sp_approximation *how,
                               size_t rounds, sp_approximant *result) {
    if (!how->correcting)
        return sp_approximate(cx, samples, space, how, result);
    sp_approximation integral = *how;
    integral.rational = false;
    correction c = {samples, space, &integral, .keep = cx->pool,
                    .earlier = SP_NEW(cx->pool, double, samples->count)};
    if (!sp_approximate(cx, samples, space, &integral, &c.best))
        return false;
    c.error = error_of(cx->pool, &c, &c.best);
    c.longest_detour = detour(samples, &c.best);
    c.first_velocities = velocities(cx->pool, samples, &c.best);
    c.trimming = how->norm == SP_L1 && !samples->closed && !how->pinned;
    sp_approximant projected = c.best;
    sp_project_samples(cx->pool, samples, &projected);
    keep_as_best(&c, &projected, error_of(cx->pool, &c, &projected));
    if ((how->norm != SP_L2 && !try_values_of_squares(cx, &c, rounds)) ||
        !run_rounds(cx, &c, rounds))
        return false;
    c.how = how; /* Weights cost far more, so they come last and get fewer rounds. */
    if (how->rational && !run_rounds(cx, &c, rounds / 8 + 1))
        return false;
    *result = c.best;
    return true;
}

size_t sp_full_correction(const sp_samples *samples, const sp_spline_space *space,
                          const sp_approximation *how) {
    sp_approximation integral = *how;
    integral.rational = false;
    return (size_t)fmax(4, fmin(500, 1e6 / sp_approximation_work(samples, space, &integral)));
}
