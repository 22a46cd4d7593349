#include "server/fit/curve/approximation/tangents.h"

#include <math.h>

typedef struct {
    double x, y, z;
} vector;

static vector plus(vector a, double factor, vector b) {
    return (vector){a.x + factor * b.x, a.y + factor * b.y, a.z + factor * b.z};
}

static double dot(vector a, vector b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static double length(vector a) {
    return hypot(hypot(a.x, a.y), a.z);
}

/* Of length 1, or 0. */
static vector unit(vector a) {
    double size = length(a);
    return size > 0 ? (vector){a.x / size, a.y / size, a.z / size} : a;
}

static vector vector_at(const double *rows, size_t width, size_t index) {
    const double *row = rows + index * width;
    return (vector){row[0], row[1], width > 2 ? row[2] : 0};
}

static vector between(const sp_samples *samples, size_t from, size_t to) {
    return plus(vector_at(samples->values, samples->width, to), -1,
                vector_at(samples->values, samples->width, from));
}

/* The direction of the parabola along two chords: at their start (0), between them (1) or at their
 * end (2). */
static vector parabola_direction(vector first, vector second, int place) {
    double total = length(first) + length(second), share = total > 0 ? length(first) / total : 0;
    double towards_second = place == 0 ? -share : place == 1 ? share : 2 - share;
    if (share == 0 || share == 1)
        return unit(plus(first, 1, second));
    return unit(plus(unit(first), towards_second, plus(unit(second), -1, unit(first))));
}

static vector tangent_at(const sp_samples *s, const size_t *joints, size_t count, size_t k,
                         size_t window) {
    size_t at = joints[k], last = joints[count - 1];
    size_t before = k ? at - joints[k - 1] : last - joints[count - 2];
    size_t after = k + 1 < count ? joints[k + 1] - at : joints[1];
    size_t extent = SP_MAX(1, SP_MIN(window, SP_MIN(before, after) / 2));
    if (k > 0 && k + 1 < count)
        return parabola_direction(between(s, at - extent, at), between(s, at, at + extent), 1);
    if (s->closed)
        return parabola_direction(between(s, last - extent, last), between(s, 0, extent), 1);
    extent = SP_MIN(SP_MAX(1, SP_MIN(window, (k ? before : after) / 2)), last / 2);
    size_t first = k ? last - 2 * extent : 0;
    return parabola_direction(between(s, first, first + extent),
                              between(s, first + extent, first + 2 * extent), k ? 2 : 0);
}

/* How far ahead of a chord's start and back from its end the tangents there meet. False unless they
 * do, within `farthest` chords and at distances of like size. */
static bool meet(vector chord, vector start, vector end, double farthest, double legs[2]) {
    double size = length(chord), cosine = dot(start, end);
    vector along = unit(chord);
    legs[0] = legs[1] = 0.5;
    if (1 - cosine * cosine > 1e-12) {
        legs[0] = (dot(along, start) - cosine * dot(along, end)) / (1 - cosine * cosine);
        legs[1] = dot(along, end) - cosine * legs[0];
    }
    double miss = length(plus(plus(along, -legs[0], start), -legs[1], end));
    double longer = fmax(legs[0], legs[1]);
    bool met = miss < 1e-9 && longer <= farthest && fmin(legs[0], legs[1]) > longer / 8;
    legs[0] *= size;
    legs[1] *= size;
    return met;
}

/* The curve so far, with the length of each span in place of the knot at its end. */
typedef struct {
    sp_curve curve;
    double speed; /* at its end, halved; 1 at its start */
} chain;

static void add_point(sp_curve *curve, vector point) {
    const double coordinates[] = {point.x, point.y, point.z};
    for (size_t c = 0; c < curve->dimension && c < SP_COUNT(coordinates); c++)
        curve->points[curve->count * curve->dimension + c] = coordinates[c];
    curve->count++;
}

/* A span whose control point is `before` from its start and `after` from its end. Its length in
 * the parameter is that which keeps the speed continuous. */
static void add_span(chain *c, vector point, double before, double after) {
    c->curve.knots[c->curve.count + 2] = before / c->speed;
    c->speed *= after / before;
    add_point(&c->curve, point);
}

/* Two spans can put their joint anywhere on the leg between them, which serves to bring the speed
 * back towards 1 before the spans' lengths drift too far apart for a double. */
static void join(chain *c, vector from, vector chord, vector start, vector end, size_t rows) {
    double legs[2];
    if (fabs(log(c->speed)) < 6 && meet(chord, start, end, rows < 8 ? 1 : 4, legs)) {
        add_span(c, plus(from, legs[0], start), legs[0], legs[1]);
        return;
    }
    double extent = fmax(length(chord) / 4, 1e-290), ratio = fmax(0.5, fmin(1 / c->speed, 2));
    double leg = fmax(length(plus(chord, -extent, plus(start, 1, end))), extent);
    add_span(c, plus(from, extent, start), extent, leg * ratio / (1 + ratio));
    add_span(c, plus(plus(from, 1, chord), -extent, end), leg / (1 + ratio), extent);
}

static void finish_knots(sp_curve *curve, sp_range domain) {
    double *knots = curve->knots;
    for (size_t i = 3; i <= curve->count; i++)
        knots[i] += knots[i - 1];
    double total = knots[curve->count];
    for (size_t i = 0; i < sp_curve_knot_count(curve); i++)
        knots[i] =
            i >= curve->count ? domain.high : domain.low + sp_width(domain) * (knots[i] / total);
}

/* Gauss-Newton steps from `u` towards the point of the curve that is nearest to `target`. */
static double nearest(const sp_curve *curve, size_t span, sp_range range, double u, vector target) {
    for (int step = 0; step < 6; step++) {
        double rows[6];
        span = sp_next_span(curve->knots, 2, curve->count, u, span);
        sp_curve_derivatives(curve, span, u, 1, rows);
        vector velocity = vector_at(rows, curve->dimension, 1);
        double move = dot(plus(target, -1, vector_at(rows, curve->dimension, 0)), unit(velocity)) /
                      length(velocity);
        if (!(fabs(move) > 1e-7 * sp_width(range)))
            break;
        u = fmax(range.low, fmin(u + move, range.high));
    }
    return u;
}

sp_approximant sp_quadratic_on_tangents(sp_pool *pool, const sp_samples *samples,
                                        const size_t *joints, size_t count, size_t window) {
    size_t width = samples->width, *knot_at = SP_NEW(pool, size_t, count);
    chain c = {sp_curve_new(pool, 2, 2 * count, width), 1};
    c.curve.count = 0;
    add_point(&c.curve, vector_at(samples->values, width, 0));
    vector start = tangent_at(samples, joints, count, 0, window);
    knot_at[0] = 2;
    for (size_t k = 1; k < count; k++) {
        vector end = tangent_at(samples, joints, count, k, window);
        join(&c, vector_at(samples->values, width, joints[k - 1]),
             between(samples, joints[k - 1], joints[k]), start, end, joints[k] - joints[k - 1]);
        knot_at[k] = c.curve.count + 1;
        start = end;
    }
    add_point(&c.curve, vector_at(samples->values, width, samples->count - 1));
    finish_knots(&c.curve, sp_samples_domain(samples));
    double *u = SP_NEW(pool, double, samples->count);
    for (size_t k = 1; k < count; k++) {
        sp_range range = {c.curve.knots[knot_at[k - 1]], c.curve.knots[knot_at[k]]};
        double low = samples->u[joints[k - 1]], high = samples->u[joints[k]];
        for (size_t i = joints[k - 1]; i <= joints[k]; i++)
            u[i] = nearest(&c.curve, knot_at[k - 1], range,
                           range.low + sp_width(range) * ((samples->u[i] - low) / (high - low)),
                           vector_at(samples->values, width, i));
    }
    return (sp_approximant){.curve = c.curve, .u = u};
}
