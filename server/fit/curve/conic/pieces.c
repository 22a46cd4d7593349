#include "server/fit/curve/conic/pieces.h"

#include <string.h>

/* In radians: less than this is rounding. */
static const double NO_ANGLE = 1e-12;

/* The arc origin + a (cos t - 1) + b sin t from t = 0, which loses no digits to a distant centre.
 */
static sp_conic arc_from(sp_vector origin, sp_vector a, sp_vector b, double sweep) {
    sp_conic arc = {.count = (size_t)fmax(1, ceil(fabs(sweep) / M_PI_2 - 1e-9))};
    double half = sweep / (double)(2 * arc.count);
    for (size_t k = 0; k <= 2 * arc.count; k++) {
        double t = half * (double)k, weight = k % 2 ? cos(half) : 1;
        arc.points[k] = sp_along(sp_along(origin, cos(t) / weight - 1, a), sin(t) / weight, b);
        if (k % 2)
            arc.weights[k / 2] = weight;
    }
    return arc;
}

sp_conic sp_elliptic_arc(sp_vector center, sp_vector a, sp_vector b, double start, double sweep) {
    sp_vector radius = sp_along(sp_multiple(cos(start), a), sin(start), b);
    sp_vector ahead = sp_along(sp_multiple(-sin(start), a), cos(start), b);
    sp_conic arc = arc_from(sp_along(center, 1, radius), radius, ahead, sweep);
    if (fabs(sweep) > 2 * M_PI - NO_ANGLE)
        arc.points[2 * arc.count] = arc.points[0];
    return arc;
}

static double angle_between(sp_vector a, sp_vector b) {
    return atan2(sp_norm3(sp_across(a, b)), sp_dot(a, b));
}

bool sp_circular_arc(sp_context *cx, sp_vector from, sp_vector to, sp_vector tangent,
                     sp_conic *arc) {
    sp_vector chord = sp_way(from, to), ahead = sp_direction(tangent);
    double angle = angle_between(sp_direction(chord), ahead);
    if (sp_norm3(ahead) == 0 || angle > M_PI - 1e-9)
        return sp_fail(cx, SP_INVALID,
                       "no circle runs that way between the two points; move one off the line");
    *arc = (sp_conic){.points = {from, to}};
    if (angle < NO_ANGLE)
        return true;
    double radius = sp_norm3(chord) / (2 * sin(angle));
    *arc = arc_from(from, sp_multiple(-radius, sp_direction(sp_across(chord, ahead))),
                    sp_multiple(radius, ahead), 2 * angle);
    arc->points[2 * arc->count] = to;
    return true;
}

/* The plane in which the ends are (-1, 0) and (1, 0) and the curve hangs below its chord. */
typedef struct {
    sp_vector middle, x, y;
    double angles[2]; /* between the chord and the tangents */
} frame;

static sp_vector in_frame(const frame *f, double x, double y) {
    return sp_along(sp_along(f->middle, x, f->x), y, f->y);
}

static bool frame_of(sp_context *cx, sp_vector from, sp_vector to, const sp_vector tangents[2],
                     frame *f) {
    sp_vector half = sp_multiple(0.5, sp_way(from, to)), along = sp_direction(half);
    sp_vector start = sp_direction(tangents[0]), end = sp_direction(tangents[1]);
    sp_vector down = sp_direction(sp_across(start, along)),
              up = sp_direction(sp_across(end, along));
    *f = (frame){sp_along(from, 1, half),
                 half,
                 sp_multiple(sp_norm3(half), up),
                 {angle_between(start, along), angle_between(end, along)}};
    if (fmin(f->angles[0], f->angles[1]) < NO_ANGLE || sp_dot(down, up) >= 0)
        return sp_fail(
            cx, SP_INVALID,
            "the tangents must point to opposite sides of the chord, as a C's do; make an "
            "S of two curves");
    if (sp_norm3(sp_along(down, 1, up)) > 1e-6)
        return sp_fail(cx, SP_INVALID, "the tangents and the chord must lie in one plane");
    return true;
}

static sp_conic through_apex(const frame *f, sp_vector from, sp_vector to) {
    double first = f->angles[0], leg = 2 * sin(f->angles[1]) / sin(first + f->angles[1]);
    return (sp_conic){1, {from, in_frame(f, leg * cos(first) - 1, -leg * sin(first)), to}, {1}};
}

static bool refuse_turn(sp_context *cx, const frame *f, const char *limit) {
    return sp_fail(cx, SP_INVALID, "the tangents turn by %.6g degrees, and %s 180; use two curves",
                   (f->angles[0] + f->angles[1]) * 180 / M_PI, limit);
}

bool sp_conic_between(sp_context *cx, sp_vector from, sp_vector to, const sp_vector tangents[2],
                      sp_conic *piece) {
    frame f;
    if (!frame_of(cx, from, to, tangents, &f))
        return false;
    *piece = through_apex(&f, from, to);
    return f.angles[0] + f.angles[1] < M_PI - 1e-9 ||
           refuse_turn(cx, &f, "a conic needs less than");
}

/* The ellipse starts at the end with the smaller angle, and meets the circle at its own vertex. */
static sp_conic ellipse_then_circle(const frame *f, sp_vector from, sp_vector to) {
    double first = f->angles[0], last = f->angles[1], turn = first + last, sweep = turn - M_PI_2;
    double s = sin(first), c = cos(first), k = c - 2 * s * cos(turn);
    double radius =
        4 * s * s / (k + sqrt(fmax(0, k * k - 4 * s * s * sin(turn) * (1 - sin(turn)))));
    double x = 1 + radius * (c - sin(last)), y = radius * (cos(last) - s);
    double leg = (x + 1) * c - y * s, rest = radius * tan(sweep / 2);
    return (sp_conic){2,
                      {from, in_frame(f, leg * c - 1, -leg * s), in_frame(f, x, y),
                       in_frame(f, x + rest * s, y + rest * c), to},
                      {M_SQRT1_2, cos(sweep / 2)}};
}

bool sp_spiral_between(sp_context *cx, sp_vector from, sp_vector to, const sp_vector tangents[2],
                       sp_conic *spiral) {
    frame f;
    if (!frame_of(cx, from, to, tangents, &f))
        return false;
    double first = f.angles[0], last = f.angles[1], turn = first + last;
    if (turn > M_PI + NO_ANGLE)
        return refuse_turn(cx, &f, "a spiral takes at most");
    if (turn <= M_PI_2 + 1e-9) {
        /* The geometric mean of the two bounds on the weight's square. */
        *spiral = through_apex(&f, from, to);
        spiral->weights[0] = sqrt(sin(turn) / 2 / sqrt(tan(first) * tan(last)));
    } else if (first <= last) {
        *spiral = ellipse_then_circle(&f, from, to);
    } else {
        sp_conic back = ellipse_then_circle(
            &(frame){f.middle, sp_multiple(-1, f.x), f.y, {last, first}}, to, from);
        *spiral = (sp_conic){2,
                             {from, back.points[3], back.points[2], back.points[1], to},
                             {back.weights[1], back.weights[0]}};
    }
    return true;
}

sp_curve sp_conic_curve(sp_pool *pool, const sp_conic *conic, size_t dimension) {
    size_t degree = conic->count ? 2 : 1, pieces = SP_MAX(conic->count, 1);
    sp_curve curve = sp_curve_new(pool, degree, degree * pieces + 1, dimension);
    for (size_t i = 1; i < sp_curve_knot_count(&curve); i++) {
        size_t joint = SP_MIN((i - 1) / degree, pieces);
        curve.knots[i] = (double)joint / (double)pieces;
    }
    curve.weights =
        conic->count && conic->weights[0] != 1 ? SP_NEW(pool, double, curve.count) : NULL;
    for (size_t i = 0; i < curve.count; i++) {
        sp_vector point = conic->points[i];
        memcpy(curve.points + i * dimension, (double[]){point.x, point.y, point.z},
               dimension * sizeof(double));
        if (curve.weights)
            curve.weights[i] = i % 2 ? conic->weights[i / 2] : 1;
    }
    return curve;
}
