#include "driver/scene/cubics.h"

#include <math.h>

enum {
    ROUNDS = 8,
    LONGEST_STRIDE = 4096
};

/* The polyline's points and the middles of its segments, each with its parameter on the cubic. */
typedef struct {
    sp_xy at;
    double t;
} target;

typedef struct {
    sp_xy p[4];
    target *targets;
    size_t count;
} attempt;

static sp_xy combine(const sp_xy p[4], double a, double b, double c, double d) {
    return (sp_xy){a * p[0].x + b * p[1].x + c * p[2].x + d * p[3].x,
                   a * p[0].y + b * p[1].y + c * p[2].y + d * p[3].y};
}

static sp_xy point_at(const sp_xy p[4], double t) {
    double s = 1 - t;
    return combine(p, s * s * s, 3 * s * s * t, 3 * s * t * t, t * t * t);
}

static sp_xy velocity_at(const sp_xy p[4], double t) {
    double s = 1 - t;
    return combine(p, -3 * s * s, 3 * s * (s - 2 * t), 3 * t * (2 * s - t), 3 * t * t);
}

static void set_targets(attempt *a, const sp_xy *points, size_t segments) {
    double length = 0;
    a->count = 2 * segments + 1;
    a->targets[0] = (target){points[0], 0};
    for (size_t i = 0; i < segments; i++) {
        double dx = points[i + 1].x - points[i].x, dy = points[i + 1].y - points[i].y,
               step = sqrt(dx * dx + dy * dy);
        a->targets[2 * i + 1] =
            (target){{points[i].x + dx / 2, points[i].y + dy / 2}, length + step / 2};
        length += step;
        a->targets[2 * i + 2] = (target){points[i + 1], length};
    }
    for (size_t i = 0; i < a->count; i++)
        a->targets[i].t /= length;
}

/* Gauss-Jordan on a positive definite system, whose last column becomes the solution. */
static bool solve(double system[4][5]) {
    for (size_t k = 0; k < 4; k++) {
        if (!(system[k][k] > 1e-14))
            return false;
        for (size_t j = 5; j-- > k;)
            system[k][j] /= system[k][k];
        for (size_t i = 0; i < 4; i++)
            for (size_t j = 5; i != k && j-- > k;)
                system[i][j] -= system[i][k] * system[k][j];
    }
    return true;
}

static void add_equation(double system[4][5], const double basis[2], sp_xy direction, sp_xy miss,
                         double weight) {
    const double row[5] = {basis[0] * direction.x, basis[0] * direction.y, basis[1] * direction.x,
                           basis[1] * direction.y, miss.x * direction.x + miss.y * direction.y};
    for (size_t i = 0; i < 4; i++)
        for (size_t j = 0; j < 5; j++)
            system[i][j] += weight * row[i] * row[j];
}

/* Least squares for the two controls. A miss along the curve counts only `sliding` as much as one
 * across it, since the next projection removes it anyway; that is what makes the rounds converge.
 */
static bool move_controls(attempt *a, double sliding) {
    double system[4][5] = {{0}};
    for (size_t i = 1; i + 1 < a->count; i++) {
        double t = a->targets[i].t, basis[2] = {3 * (1 - t) * (1 - t) * t, 3 * (1 - t) * t * t};
        sp_xy on = point_at(a->p, t), v = velocity_at(a->p, t),
              miss = {a->targets[i].at.x - on.x, a->targets[i].at.y - on.y};
        double speed = sqrt(v.x * v.x + v.y * v.y);
        sp_xy along = speed > 0 ? (sp_xy){v.x / speed, v.y / speed} : (sp_xy){1, 0};
        add_equation(system, basis, (sp_xy){-along.y, along.x}, miss, 1);
        add_equation(system, basis, along, miss, sliding);
    }
    if (!solve(system))
        return false;
    for (size_t k = 0; k < 2; k++)
        a->p[k + 1] =
            (sp_xy){a->p[k + 1].x + system[2 * k][4], a->p[k + 1].y + system[2 * k + 1][4]};
    return true;
}

/* Moves each parameter towards its target's foot on the cubic; returns the largest squared miss. */
static double project(attempt *a) {
    double worst = 0;
    for (size_t i = 1; i + 1 < a->count; i++) {
        target *goal = &a->targets[i];
        sp_xy on = point_at(a->p, goal->t);
        for (int step = 0; step < 2; step++) {
            sp_xy v = velocity_at(a->p, goal->t);
            double change = ((goal->at.x - on.x) * v.x + (goal->at.y - on.y) * v.y) /
                            (v.x * v.x + v.y * v.y + 1e-30);
            goal->t = SP_MAX(goal[-1].t, SP_MIN(goal->t + change, 1));
            on = point_at(a->p, goal->t);
        }
        worst = SP_MAX(worst, sp_segment_distance2(goal->at, on, on));
    }
    return worst;
}

/* Meeting the targets is not enough: the cubic could swing wide between two of them. */
static bool stays_close_between(const attempt *a, double tolerance) {
    for (const target *goal = a->targets + 1; goal < a->targets + a->count; goal++) {
        double gap = goal->t - goal[-1].t;
        int parts = 2 + (int)(16 * gap);
        for (int k = 1; k < parts; k++)
            if (!(sp_segment_distance2(point_at(a->p, goal[-1].t + gap * k / parts), goal[-1].at,
                                       goal->at) <= tolerance * tolerance))
                return false;
    }
    return true;
}

/* A cubic can follow a narrow zigzag and yet run on past its tips, unseen between the targets. */
static bool turns_back(const sp_xy *points, size_t segments) {
    for (const sp_xy *p = points + 1; p < points + segments; p++)
        if ((p->x - p[-1].x) * (p[1].x - p->x) + (p->y - p[-1].y) * (p[1].y - p->y) < 0)
            return true;
    return false;
}

static bool fit_cubic(attempt *a, const sp_xy *points, size_t segments, double tolerance) {
    if (turns_back(points, segments))
        return false;
    a->p[0] = a->p[1] = points[0];
    a->p[2] = a->p[3] = points[segments];
    set_targets(a, points, segments);
    double last = INFINITY;
    for (int round = 0; round < ROUNDS && move_controls(a, round == 0  ? 1
                                                           : round < 3 ? 1e-2
                                                                       : 1e-4);
         round++) {
        double worst = project(a);
        if (worst <= tolerance * tolerance)
            return stays_close_between(a, tolerance);
        if (round > 1 && worst > 0.7 * last && worst > 9 * tolerance * tolerance)
            return false;
        last = worst;
    }
    return false;
}

static bool fits_line(const sp_xy *points, size_t segments, double tolerance) {
    for (size_t i = 1; i < segments; i++)
        if (sp_segment_distance2(points[i], points[0], points[segments]) > tolerance * tolerance)
            return false;
    return true;
}

/* Doubles the reach until it fails, then bisects. */
sp_cubic sp_next_cubic(sp_pool *pool, const sp_polyline *line, size_t start, double tolerance) {
    sp_pool *scratch = sp_pool_child(pool);
    const sp_xy *points = line->points + start;
    size_t most = SP_MIN(line->count - 1 - start, LONGEST_STRIDE), good = 1, bad = most + 1;
    attempt a = {.targets = sp_resize(scratch, NULL, 2 * most + 1, sizeof(target))};
    sp_cubic best = {.end = start + 1};
    while (bad - good > 1 + good / 32) {
        size_t stride = bad > most ? SP_MIN(2 * good, most) : good + (bad - good) / 2;
        if (fits_line(points, stride, tolerance))
            best = (sp_cubic){.end = start + stride};
        else if (fit_cubic(&a, points, stride, tolerance))
            best = (sp_cubic){start + stride, true, {a.p[1], a.p[2]}};
        else
            bad = stride;
        good = best.end - start;
    }
    sp_pool_free(scratch);
    return best;
}
