#include "server/fit/outline/tracing/cubic.h"

#include <string.h>

enum {
    RULER_STEPS = 8,
    NEWTON_STEPS = 3,
    ROUGH_POINTS = 40
};

/* A point may slide along its piece nearly for free, which is what reparameterizes it. That takes
 * a few steps where fitting and projecting in turn take hundreds. */
static const double SLIDING_WEIGHT = 0.002;
/* The least-squares line of a staircase misses the line that made it by about so many pixels. */
static const double LINE_SLACK = 0.15;

/* A piece in powers of t, with its length up to even steps of t. */
typedef struct {
    sp_complex power[4];
    double length[RULER_STEPS + 1];
} ruler;

static sp_complex point_at(const ruler *r, double t) {
    return r->power[0] + t * (r->power[1] + t * (r->power[2] + t * r->power[3]));
}

static sp_complex velocity_at(const ruler *r, double t) {
    return r->power[1] + t * (2 * r->power[2] + 3 * t * r->power[3]);
}

static ruler ruler_of(const sp_stroke_piece *cubic) {
    const sp_complex *p = cubic->point;
    ruler r = {.power = {p[0], 3 * (p[1] - p[0]), 3 * (p[2] - 2 * p[1] + p[0]),
                         p[3] - p[0] + 3 * (p[1] - p[2])}};
    for (size_t k = 0; k < RULER_STEPS; k++)
        r.length[k + 1] =
            r.length[k] + sp_complex_length(velocity_at(&r, ((double)k + 0.5) / RULER_STEPS));
    return r;
}

static double share_of(const sp_stroke *stroke, const sp_stroke_piece *cubic, size_t index) {
    double start = stroke->along[cubic->first], length = stroke->along[cubic->last] - start;
    return length > 0 ? (stroke->along[index] - start) / length : 0;
}

/* The parameter nearest to a point, from the one that is the same share of the way along. */
static double foot_of(const ruler *r, double share, sp_complex point) {
    double wanted = share * r->length[RULER_STEPS];
    size_t k = 0;
    while (k + 1 < RULER_STEPS && r->length[k + 1] < wanted)
        k++;
    double step = r->length[k + 1] - r->length[k],
           t = ((double)k + (step > 0 ? (wanted - r->length[k]) / step : 0)) / RULER_STEPS;
    for (size_t round = 0; round < NEWTON_STEPS; round++) {
        sp_complex velocity = velocity_at(r, t), miss = point_at(r, t) - point;
        double speed = sp_complex_dot(velocity, velocity),
               slope = speed + sp_complex_dot(miss, 2 * r->power[2] + 6 * t * r->power[3]);
        double move = speed > 0 ? sp_complex_dot(miss, velocity) / SP_MAX(slope, speed / 2) : 0;
        t = SP_MIN(SP_MAX(t - move, 0), 1);
        if (fabs(move) < 1e-3)
            break;
    }
    /* On a hooked piece the steps may lead away from an end that was nearer. */
    bool end = share == 0 || share == 1;
    return end && sp_complex_length(point_at(r, share) - point) <
                       sp_complex_length(point_at(r, t) - point)
               ? share
               : t;
}

static size_t steps_of(const sp_stroke_piece *cubic, bool roughly) {
    size_t steps = cubic->last - cubic->first;
    return roughly ? SP_MIN(steps, (size_t)ROUGH_POINTS) : steps;
}

static size_t index_at(const sp_stroke_piece *cubic, size_t step, size_t steps) {
    size_t all = cubic->last - cubic->first;
    return cubic->first + (steps == all ? step : step * all / steps);
}

/* Between two points a piece may bulge as an arc would, but not loop or run past its end. */
static double stray_of(sp_complex middle, sp_complex from, sp_complex to) {
    return sp_complex_length(middle - (from + to) / 2) - 0.4 * sp_complex_length(to - from);
}

/* Pixels move a point along x or y, so less across a slanting edge than across a level one. */
static double excess_of(const sp_stroke *stroke, const sp_stroke_piece *cubic, sp_complex miss,
                        double distance) {
    if (stroke->noise == 0 || distance == 0)
        return distance;
    return distance - stroke->noise * SP_MAX(fabs(creal(miss)), fabs(cimag(miss))) / distance -
           (cubic->straight ? LINE_SLACK : 0);
}

/* The normal equations of the moves. */
typedef struct {
    const sp_freedom *freedoms;
    size_t count, piece;
    bool on_chords;
    double matrix[SP_MOST_FREEDOMS][SP_MOST_FREEDOMS + 1];
} equations;

static void add_equations(equations *e, double t, sp_complex tangent, sp_complex miss,
                          double weight) {
    double s = 1 - t, basis[4] = {s * s * s, 3 * s * s * t, 3 * s * t * t, t * t * t};
    double across[SP_MOST_FREEDOMS + 1], along[SP_MOST_FREEDOMS + 1],
        sliding = e->on_chords || t == 0 || t == 1 ? 1 : SLIDING_WEIGHT;
    for (size_t f = 0; f <= e->count; f++) {
        sp_complex shift = f < e->count ? 0 : miss;
        for (size_t k = 0; k < 4 && f < e->count; k++)
            shift += basis[k] * e->freedoms[f].shift[e->piece][k];
        across[f] = sp_complex_cross(tangent, shift);
        along[f] = sp_complex_dot(tangent, shift);
    }
    for (size_t f = 0; f < e->count; f++)
        for (size_t g = f; g <= e->count; g++)
            e->matrix[f][g] += weight * (across[f] * across[g] + sliding * along[f] * along[g]);
}

/* `e` may be NULL. */
static sp_cubic_misfit survey(const sp_stroke *stroke, const sp_stroke_piece *cubic, bool roughly,
                              equations *e) {
    ruler r = ruler_of(cubic);
    size_t steps = steps_of(cubic, roughly), before = cubic->first;
    double weight = (double)(cubic->last - cubic->first) / (double)steps, t_before = 0, inner = -1;
    sp_cubic_misfit misfit = {.farthest = cubic->first};
    for (size_t step = 0; step <= steps; step++) {
        size_t index = index_at(cubic, step, steps);
        bool end = step == 0 || step == steps;
        double share = share_of(stroke, cubic, index),
               t = e && e->on_chords ? share : foot_of(&r, share, stroke->raw[index]);
        /* The point at a joint counts half for each piece. At a cut corner it belongs to one. */
        double counts = !end ? weight : stroke->raster && stroke->corner[index] ? 0 : 0.5;
        sp_complex miss = stroke->raw[index] - point_at(&r, t);
        double distance = sp_complex_length(miss), reached = end ? step > 0 : t;
        double stray = step == 0 ? 0
                                 : stray_of(point_at(&r, (t_before + reached) / 2),
                                            stroke->clean[before], stroke->clean[index]),
               worse = SP_MAX(counts > 0 ? distance : 0, stray);
        misfit.squares += counts * distance * distance;
        double excess = excess_of(stroke, cubic, miss, distance);
        misfit.excess += excess > 0 && !end ? weight * excess * excess : 0;
        double *record = end ? &misfit.ends[step > 0] : &misfit.largest;
        *record = SP_MAX(*record, distance);
        misfit.worst = SP_MAX(misfit.worst, worse);
        misfit.farthest = !end && !(worse <= inner) ? index : misfit.farthest;
        inner = end ? inner : SP_MAX(inner, worse);
        if (e)
            add_equations(e, t, e->on_chords ? 1 : sp_complex_unit(velocity_at(&r, t)), miss,
                          counts);
        before = index;
        t_before = reached;
    }
    return misfit;
}

sp_cubic_misfit sp_cubic_measure(const sp_stroke *stroke, const sp_stroke_piece *cubic,
                                 bool roughly) {
    return survey(stroke, cubic, roughly, NULL);
}

/* Elimination on the upper triangle. A move that changes nothing is not made. */
static void solve(equations *e, double *amounts) {
    size_t n = e->count;
    for (size_t f = 0; f < n; f++)
        e->matrix[f][f] = e->matrix[f][f] * (1 + 1e-9) + 1e-12;
    for (size_t f = 0; f < n; f++)
        for (size_t g = f + 1; g < n; g++)
            for (size_t k = g; k <= n; k++)
                e->matrix[g][k] -= e->matrix[f][g] / e->matrix[f][f] * e->matrix[f][k];
    for (size_t f = n; f-- > 0;) {
        amounts[f] = e->matrix[f][n];
        for (size_t g = f + 1; g < n; g++)
            amounts[f] -= e->matrix[f][g] * amounts[g];
        amounts[f] /= e->matrix[f][f];
    }
}

static void move(sp_stroke_piece *cubics, size_t count, const equations *e, const double *amounts,
                 double share) {
    for (size_t c = 0; c < count; c++)
        for (size_t k = 0; k < 4; k++)
            for (size_t f = 0; f < e->count; f++)
                cubics[c].point[k] += share * amounts[f] * e->freedoms[f].shift[c][k];
}

/* A handle that turns back, or shrinks to nothing, makes a hook too small for any point to see. */
static bool keeps_heading(const sp_stroke_piece *before, const sp_stroke_piece *after) {
    double least = 0.03 * sp_complex_length(after->point[3] - after->point[0]);
    for (size_t k = 0; k < 4; k += 2) {
        sp_complex was = before->point[k + 1] - before->point[k],
                   is = after->point[k + 1] - after->point[k];
        if (!(sp_complex_dot(sp_complex_unit(was), is) >= fmin(least, sp_complex_length(was) / 2)))
            return false;
    }
    return true;
}

static sp_cubic_misfit survey_all(const sp_stroke *stroke, const sp_stroke_piece *cubics,
                                  size_t count, equations *e) {
    sp_cubic_misfit all = {0};
    memset(e->matrix, 0, sizeof e->matrix);
    for (e->piece = 0; e->piece < count; e->piece++) {
        sp_cubic_misfit one = survey(stroke, &cubics[e->piece], true, e);
        all.squares += one.squares;
        all.worst = fmax(all.worst, one.worst);
    }
    return all;
}

static bool is_sound(const sp_stroke *stroke, const sp_stroke_piece *before,
                     const sp_stroke_piece *after, size_t count) {
    for (size_t c = 0; c < count; c++)
        if (!keeps_heading(&before[c], &after[c]) ||
            !(sp_complex_length(after[c].point[0] - stroke->raw[after[c].first]) <=
              sp_joint_leeway(stroke)))
            return false;
    return true;
}

void sp_cubics_improve(const sp_stroke *stroke, sp_stroke_piece *cubics, size_t count,
                       const sp_freedom *freedoms, size_t freedom_count, size_t rounds) {
    equations e = {.freedoms = freedoms, .count = freedom_count};
    sp_cubic_misfit best = survey_all(stroke, cubics, count, &e);
    double amounts[SP_MOST_FREEDOMS], share = 1;
    for (size_t round = 0; round < rounds && share > 0.1; round++) {
        if (share == 1)
            solve(&e, amounts);
        sp_stroke_piece trial[2];
        memcpy(trial, cubics, count * sizeof *cubics);
        move(trial, count, &e, amounts, share);
        share /= 2.5;
        if (!is_sound(stroke, cubics, trial, count))
            continue;
        sp_cubic_misfit next = survey_all(stroke, trial, count, &e);
        if (!(next.squares < best.squares &&
              next.worst <= fmax(stroke->tolerance, 2 * best.worst) &&
              (next.worst <= stroke->tolerance || best.worst > stroke->tolerance)))
            continue;
        memcpy(cubics, trial, count * sizeof *cubics);
        share = next.squares < 0.93 * best.squares;
        best = next;
    }
}

sp_stroke_piece sp_cubic_line(const sp_stroke *stroke, size_t first, size_t last) {
    sp_complex from = stroke->clean[first], to = stroke->clean[last];
    return (sp_stroke_piece){
        {from, from + (to - from) / 3, to - (to - from) / 3, to}, first, last, .straight = true};
}

static sp_stroke_piece moved_on_chords(const sp_stroke *stroke, sp_stroke_piece cubic,
                                       const sp_freedom *freedoms, size_t count) {
    equations e = {.freedoms = freedoms, .count = count, .on_chords = true};
    double amounts[SP_MOST_FREEDOMS];
    survey_all(stroke, &cubic, 1, &e);
    solve(&e, amounts);
    move(&cubic, 1, &e, amounts, 1);
    return cubic;
}

sp_stroke_piece sp_cubic_nearest_line(const sp_stroke *stroke, sp_stroke_piece line) {
    sp_complex across = sp_complex_left(sp_complex_unit(line.point[3] - line.point[0])) / 3;
    const sp_freedom ends[] = {{{{3 * across, 2 * across, across}}},
                               {{{0, across, 2 * across, 3 * across}}}};
    return moved_on_chords(stroke, line, ends, SP_COUNT(ends));
}

sp_stroke_piece sp_cubic_fitted(const sp_stroke *stroke, size_t first, size_t last, size_t rounds) {
    const sp_freedom handles[] = {{{{0, 1}}}, {{{0, I}}}, {{{0, 0, 1}}}, {{{0, 0, I}}}};
    sp_stroke_piece cubic =
        moved_on_chords(stroke, sp_cubic_line(stroke, first, last), handles, SP_COUNT(handles));
    cubic.straight = false;
    if (rounds)
        sp_cubics_improve(stroke, &cubic, 1, handles, SP_COUNT(handles), rounds);
    return cubic;
}

void sp_cubic_split(const sp_stroke *stroke, const sp_stroke_piece *cubic, size_t at,
                    sp_stroke_piece halves[2]) {
    const sp_complex *p = cubic->point, joint = stroke->clean[at];
    size_t half_window = SP_MAX(SP_MIN(at - cubic->first, cubic->last - at) / 4, (size_t)1);
    sp_complex heading = sp_complex_unit(sp_complex_unit(stroke->clean[at + half_window] - joint) +
                                         sp_complex_unit(joint - stroke->clean[at - half_window]));
    double before = sp_complex_length(joint - p[0]) / 3,
           after = sp_complex_length(p[3] - joint) / 3;
    sp_stroke_piece first = {
        {p[0], p[0] + before * sp_complex_unit(p[1] - p[0]), joint - before * heading, joint},
        cubic->first,
        at,
        .smooth = cubic->smooth};
    halves[1] = (sp_stroke_piece){
        {joint, joint + after * heading, p[3] + after * sp_complex_unit(p[2] - p[3]), p[3]},
        at,
        cubic->last,
        .smooth = true};
    halves[0] = first;
}

void sp_cubic_move_end(sp_stroke_piece *cubic, size_t end, sp_complex to) {
    sp_complex by = to - cubic->point[3 * end];
    cubic->point[3 * end] = to;
    cubic->point[1 + end] += cubic->straight ? 2 * by / 3 : by;
    cubic->point[2 - end] += cubic->straight ? by / 3 : 0;
}
