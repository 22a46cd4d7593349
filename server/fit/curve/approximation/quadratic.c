/*
 * Joints start where the rows run straightest, are added where the error is worst, and are then
 * shifted towards what error remains. A path's curve follows from its tangents at the joints. That
 * would bend the parameter of a graph, or one that the user gave, so those take the joints as the
 * knots of a least-squares fit.
 */
#include "server/fit/curve/approximation/quadratic.h"

#include "protocol/nurbs/bounds.h"
#include "server/fit/curve/approximation/knot_search.h"
#include "server/fit/curve/approximation/tangents.h"
#include "server/numeric/solve/random.h"

#include <math.h>

typedef struct {
    const sp_samples *samples;
    sp_approximation how;
    double tolerance;
    double extent;      /* the longest side of the box around the values */
    size_t window;      /* samples on each side of an angle or a tangent */
    size_t wide_window; /* likewise, to tell a true maximum of the angle from a ripple */
} scheme;

typedef struct {
    sp_pool *pool;
    size_t *joints, count; /* samples, the first and the last among them */
    sp_approximant fitted;
    double *errors, largest, mean;
} draft;

static bool check_options(sp_context *cx, const sp_samples *samples, sp_options options) {
    static const char *const foreign[] = {"segments",      "knots",           "norm",
                                          "shape",         "rational",        "weight_norm",
                                          "weight_search", "param_correction"};
    const char *name = sp_option_given(options, "degree") && sp_option_count(options, "degree") != 2
                           ? "degree"
                           : NULL;
    for (size_t i = 0; i < SP_COUNT(foreign) && !name; i++)
        name = sp_option_given(options, foreign[i]) ? foreign[i] : NULL;
    if (name)
        sp_set_error(cx, SP_USAGE,
                     "--knot-rule quadratic makes its own curve of degree 2 to a --tolerance; "
                     "leave out %s",
                     sp_option_flag(cx->pool, name));
    else if (samples->width > 3)
        sp_set_error(cx, SP_USAGE,
                     "--knot-rule quadratic is for curves; for a surface use adaptive");
    else
        return true;
    return sp_fail_in(cx, "fit.%s", name ? name : "knot_rule");
}

/* Coordinate `c` of the way between two samples, in a box of side 1. A graph's last is x. */
static double way(const scheme *s, size_t from, size_t to, size_t c) {
    const sp_samples *p = s->samples;
    if (c < p->width)
        return (p->values[to * p->width + c] - p->values[from * p->width + c]) / s->extent;
    return p->graph ? (p->u[to] - p->u[from]) / (p->u[p->count - 1] - p->u[0]) : 0;
}

static double distance(const scheme *s, size_t from, size_t to) {
    return hypot(hypot(way(s, from, to, 0), way(s, from, to, 1)), way(s, from, to, 2));
}

/* What the opening angle lacks of a straight line, as the chord between the two directions. */
static double turn_at(const scheme *s, size_t i, size_t window) {
    size_t before = i - window, after = i + window;
    double in = distance(s, before, i), out = distance(s, i, after), turn = 0;
    for (size_t c = 0; c < 3; c++)
        turn = hypot(turn, way(s, i, after, c) / out - way(s, before, i, c) / in);
    return turn;
}

/* Rounding the rows to a grid makes maxima of the angle everywhere, so the window reaches past
 * anything that the tolerance would forgive. The wide one is about the length over which a bend
 * strays from its chord by that much. */
static void set_scale(scheme *s) {
    const sp_samples *p = s->samples;
    sp_box box = sp_box_empty(), everything = sp_box_everything();
    sp_points_extend_bounds(p->values, p->count, p->width, &everything, &box);
    s->extent = 1e-300;
    for (size_t c = 0; c < p->width; c++)
        s->extent = fmax(s->extent, sp_width(box.axis[c]));
    if (isnan(s->tolerance))
        s->tolerance = fmax(s->extent / 200, 1e-14 * fabs(p->values[0]));
    double total = 0, steps = (double)(p->count - 1);
    for (size_t i = 1; i < p->count; i++)
        total += distance(s, i - 1, i);
    double share = s->tolerance / s->extent, density = steps / total;
    s->window = (size_t)fmax(1, fmin(6 * share * density, steps / 8));
    s->wide_window =
        (size_t)fmax((double)SP_MAX(s->window, 2), fmin(sqrt(share) / 2 * density, steps / 32));
}

static bool lies_between(const sp_samples *samples, size_t before, size_t i, size_t after) {
    return samples->u[before] < samples->u[i] && samples->u[i] < samples->u[after];
}

/* Whether a turn is the least within `half_window`, and by more than the turns jitter on its calmer
 * side. On the other there may be a true jump in the curvature. */
static bool is_dip(const double *turn, ptrdiff_t half_window) {
    double jitter[2] = {1e-10, 1e-10};
    for (ptrdiff_t k = 1; k <= half_window; k++)
        if (!(*turn < turn[-k] && *turn <= turn[k]))
            return false;
    for (ptrdiff_t k = 1 - half_window; k < half_window; k++)
        jitter[k > 0] = fmax(jitter[k > 0], fabs(turn[k - 1] - 2 * turn[k] + turn[k + 1]));
    return *turn + 3 * fmin(jitter[0], jitter[1]) < fmin(turn[-half_window], turn[half_window]);
}

/* The sample within `half_window` of this one that turns least over the narrow window. */
static size_t straightest_near(const scheme *s, size_t middle, size_t half_window) {
    size_t best = middle;
    double least = turn_at(s, middle, s->window);
    for (size_t i = middle - half_window; i <= middle + half_window; i++) {
        double turn = turn_at(s, i, s->window);
        best = turn < least ? i : best;
        least = fmin(least, turn);
    }
    return best;
}

/* The ends, and the samples that turn less than all others near them. */
static size_t first_joints(sp_pool *pool, const scheme *s, size_t *joints) {
    size_t last = s->samples->count - 1, count = 1, wide = s->wide_window, half_window = 2 * wide;
    double *turns = SP_NEW(pool, double, last + 1);
    for (size_t i = wide; i + wide <= last; i++)
        turns[i] = turn_at(s, i, wide);
    for (size_t i = wide + half_window; i + wide + half_window <= last; i++) {
        bool least = is_dip(turns + i, (ptrdiff_t)half_window);
        size_t joint = least ? straightest_near(s, i, half_window) : 0;
        if (least && lies_between(s->samples, joints[count - 1], joint, last))
            joints[count++] = joint;
    }
    joints[count++] = last;
    return count;
}

static bool fit_draft(sp_context *cx, const scheme *s, draft *d) {
    const sp_samples *samples = s->samples;
    if (samples->fixed_u || samples->graph || s->how.degree < 2) {
        double *knots = SP_NEW(cx->pool, double, d->count);
        for (size_t k = 0; k < d->count; k++)
            knots[k] = samples->u[d->joints[k]];
        sp_spline_space space =
            sp_space_on(cx->pool, samples, s->how.degree, knots + 1, d->count - 2);
        if (!sp_approximate(cx, samples, &space, &s->how, &d->fitted))
            return false;
    } else {
        d->fitted = sp_quadratic_on_tangents(cx->pool, samples, d->joints, d->count, s->window);
    }
    d->errors = sp_approximant_errors(cx->pool, samples, &d->fitted);
    d->mean = sp_mean_error(samples, d->errors, 2);
    d->largest = sp_largest_error(samples, d->errors);
    return sp_may_continue(cx);
}

static bool make_draft(sp_context *cx, const scheme *s, const size_t *joints, size_t count,
                       draft *d) {
    sp_pool *outer = sp_scratch_begin(cx);
    *d = (draft){.pool = cx->pool,
                 .joints = sp_copy(cx->pool, joints, count, sizeof *joints),
                 .count = count};
    bool fitted = fit_draft(cx, s, d);
    cx->pool = outer;
    return fitted;
}

/* The worst sample from joint `k` up to the next. */
static size_t worst_in(const draft *d, size_t k) {
    size_t worst = d->joints[k];
    for (size_t i = worst; i < d->joints[k + 1]; i++)
        worst = d->errors[i] > d->errors[worst] ? i : worst;
    return worst;
}

/* A new joint at the worst sample of a span, but clear of its ends; 0 if there is no room. */
static size_t new_joint(const sp_samples *samples, const draft *d, size_t k) {
    size_t first = d->joints[k], last = d->joints[k + 1], margin = (last - first) / 3;
    size_t worst = worst_in(d, k), joint = SP_MAX(first + margin, SP_MIN(worst, last - margin));
    while (joint < last && samples->u[joint] == samples->u[first])
        joint++;
    while (joint > first && samples->u[joint] == samples->u[last])
        joint--;
    return lies_between(samples, first, joint, last) ? joint : 0;
}

/* The joints, with one more in each span that has an error above `limit` within `half_window`
 * spans. */
static size_t with_more_joints(const scheme *s, const draft *d, double limit, size_t half_window,
                               size_t *joints) {
    size_t count = 0;
    for (size_t k = 0, ahead = 0, until = 0; k + 1 < d->count; k++) {
        for (; ahead <= k + half_window && ahead + 1 < d->count; ahead++)
            until = d->errors[worst_in(d, ahead)] <= limit ? until : ahead + half_window + 1;
        joints[count++] = d->joints[k];
        size_t joint = k < until ? new_joint(s->samples, d, k) : 0;
        if (joint)
            joints[count++] = joint;
    }
    joints[count++] = d->joints[d->count - 1];
    return count;
}

static bool insert_joints(sp_context *cx, const scheme *s, size_t *joints, draft *d) {
    while (d->largest > s->tolerance) {
        size_t count = d->count;
        for (size_t half_window = 0; count == d->count && half_window < 2 * d->count;
             half_window = 2 * half_window + 1)
            count = with_more_joints(s, d, s->tolerance, half_window, joints);
        if (count == d->count)
            return sp_fail_tolerance(cx, s->tolerance, d->largest,
                                     "raise it, or leave out --knot-rule");
        sp_pool_free(d->pool);
        if (!make_draft(cx, s, joints, count, d))
            return false;
    }
    return true;
}

/* Moves the joint nearest to a span's worst sample half way there, and keeps that if it helps. */
static bool shift_joint(sp_context *cx, const scheme *s, size_t span, draft *d, bool *gained) {
    size_t worst = worst_in(d, span), *joints = d->joints;
    bool next =
        span == 0 || (span + 2 < d->count && joints[span + 1] - worst < worst - joints[span]);
    size_t k = span + next, old = joints[k], moved = (old + worst) / 2;
    if (d->errors[worst] <= s->tolerance / 2 || k + 1 == d->count || moved == old ||
        !lies_between(s->samples, joints[k - 1], moved, joints[k + 1]))
        return true;
    draft trial;
    joints[k] = moved;
    if (!make_draft(cx, s, joints, d->count, &trial))
        return false;
    joints[k] = old;
    bool better = trial.largest <= d->largest && trial.mean < d->mean &&
                  trial.fitted.curve.count <= d->fitted.curve.count;
    sp_pool_free(better ? d->pool : trial.pool);
    *d = better ? trial : *d;
    *gained |= better;
    return true;
}

/* Each shift builds the whole curve again, so a large one gets only the spans that it can afford.
 */
static bool shift_joints(sp_context *cx, const scheme *s, draft *d) {
    double affordable = SP_KNOT_SEARCH_BUDGET / (double)s->samples->count;
    size_t spans = d->count - 1;
    size_t sweeps = sp_search_iterations(s->how.options, affordable / (double)spans);
    if (!sp_option_given(s->how.options, "iterations"))
        spans = SP_MIN(spans, (size_t)affordable);
    for (bool gained = true; gained && sweeps > 0; sweeps--) {
        gained = false;
        for (size_t span = 0; span < spans; span++)
            if (!shift_joint(cx, s, span, d, &gained))
                return false;
    }
    return true;
}

bool sp_approximate_quadratic(sp_context *cx, const sp_samples *samples,
                              const sp_approximation *how, double tolerance,
                              sp_approximant *result) {
    if (!check_options(cx, samples, how->options))
        return false;
    scheme s = {.samples = samples,
                .how = {.degree = SP_MIN(how->degree, 2),
                        .pinned = !samples->closed,
                        .options = how->options},
                .tolerance = tolerance};
    set_scale(&s);
    size_t *joints = SP_NEW(cx->pool, size_t, samples->count);
    draft d;
    if (!make_draft(cx, &s, joints, first_joints(cx->pool, &s, joints), &d) ||
        !insert_joints(cx, &s, joints, &d) || !shift_joints(cx, &s, &d))
        return false;
    *result = d.fitted;
    return true;
}
