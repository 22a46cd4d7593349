#include "server/fit/curve/smoothing/outlier_runs.h"

#include "protocol/base/text.h"
#include "server/fit/curve/approximation/spline_space.h"
#include "server/fit/curve/smoothing/smoothness.h"
#include "server/numeric/solve/median.h"

#include <math.h>

enum {
    SHORTEST_RUN = 3, /* L1 passes over shorter ones by itself */
    NEIGHBOURS = 5,   /* steps that tell the noise beside a jump */
    FARTHEST = 16     /* steps within which the rows beside a jump must cover its width */
};
/* A jump is this many times the change beside it, and this many times the noise. */
static const double OVER_CHANGE = 4, OVER_NOISE = 8;

typedef struct {
    sp_samples sites; /* each x once, with the median of its rows */
    double least_jump;
    double *room; /* for a number a site */
    bool *outlying;
} survey;

static sp_samples medians_of(sp_pool *pool, const sp_samples *samples) {
    sp_samples sites = {.width = 1,
                        .u = SP_NEW(pool, double, samples->count),
                        .values = sp_copy(pool, samples->values, samples->count, sizeof(double))};
    for (size_t first = 0, end = 0; first < samples->count; first = end, sites.count++) {
        while (end < samples->count && samples->u[end] == samples->u[first])
            end++;
        sites.u[sites.count] = samples->u[first];
        sites.values[sites.count] = sp_median(sites.values + first, end - first);
    }
    return sites;
}

/* The steps of rounded values are jumps too, but small against the spread of all values. */
static double least_jump(sp_pool *pool, const survey *s) {
    size_t count = s->sites.count;
    double middle = sp_median(sp_copy(pool, s->sites.values, count, sizeof(double)), count);
    for (size_t i = 0; i < count; i++)
        s->room[i] = fabs(s->sites.values[i] - middle);
    return fmax(sp_median(s->room, count) / 2, OVER_NOISE * sp_noise_of(pool, &s->sites));
}

/* Whether the step from site `outer` to its neighbour `inner` dwarfs what the sites on the far side
 * of `outer` do, both over as wide a range of x and from one to the next. */
static bool is_jump(const survey *s, size_t outer, size_t inner) {
    const double *x = s->sites.u + outer, *y = s->sites.values + outer;
    ptrdiff_t away = outer < inner ? -1 : 1;
    ptrdiff_t beyond = (ptrdiff_t)(outer < inner ? outer : s->sites.count - 1 - outer);
    double size = fabs(y[-away] - y[0]), width = fabs(x[-away] - x[0]), steps[NEIGHBOURS];
    if (!(size > s->least_jump) || beyond == 0)
        return false;
    ptrdiff_t count = SP_MIN(beyond, NEIGHBOURS);
    for (ptrdiff_t k = 0; k < count; k++)
        steps[k] = fabs(y[(k + 1) * away] - y[k * away]);
    if (size < OVER_NOISE * sp_median(steps, (size_t)count))
        return false;
    for (ptrdiff_t k = 1; k <= SP_MIN(beyond, FARTHEST); k++) {
        if (size < OVER_CHANGE * fabs(y[k * away] - y[0]))
            return false;
        if (fabs(x[k * away] - x[0]) > 0.9 * width)
            return true;
    }
    return false;
}

/* Whether the sites between two jumps lie off the chord from `before` to `after`: nearly all by at
 * least half of the smaller jump, and most by no more than twice that jump. */
static bool is_run(const survey *s, size_t before, size_t after, double sign) {
    const double *x = s->sites.u, *y = s->sites.values;
    size_t count = after - before - 1;
    if (count < SHORTEST_RUN || 3 * count >= s->sites.count ||
        fmax(x[before + 1] - x[before], x[after] - x[after - 1]) > x[after - 1] - x[before + 1])
        return false;
    for (size_t i = before + 1; i < after; i++) {
        double share = (x[i] - x[before]) / (x[after] - x[before]);
        s->room[i - before - 1] = sign * (y[i] - (1 - share) * y[before] - share * y[after]);
    }
    double jump = fmin(s->room[0], s->room[count - 1]);
    return jump > 0 && sp_select(s->room, count, count / 8) >= jump / 2 &&
           sp_median(s->room, count) <= 2 * jump;
}

/* Marks the runs above the other sites (sign 1) or below them (-1). Jumps pair off as brackets do,
 * so that a lone outlier within a run does not end it. */
static bool mark_runs(sp_context *cx, survey *s, double sign) {
    const double *y = s->sites.values;
    size_t *open = SP_NEW(cx->pool, size_t, s->sites.count), depth = 0;
    for (size_t i = 1; i < s->sites.count; i++) {
        bool away = sign * (y[i] - y[i - 1]) > 0;
        if (away && is_jump(s, i - 1, i))
            open[depth++] = i - 1;
        if (away || depth == 0 || !is_jump(s, i, i - 1))
            continue;
        size_t before = open[--depth];
        if (is_run(s, before, i, sign))
            for (size_t k = before + 1; k < i; k++)
                s->outlying[k] = true;
        if (!sp_may_continue(cx))
            return false;
    }
    return true;
}

static void leave_out(sp_context *cx, const survey *s, const sp_samples *samples, sp_pool *keep,
                      sp_samples *kept) {
    size_t *indices = SP_NEW(cx->pool, size_t, samples->count), count = 0, runs = 0, first = 0;
    for (size_t i = 0, site = 0; i < samples->count; i++) {
        site += i > 0 && samples->u[i] != samples->u[i - 1];
        if (!s->outlying[site])
            indices[count++] = i;
        else if (count && indices[count - 1] == i - 1 && runs++ == 0)
            first = i;
    }
    *kept = sp_samples_at(keep, samples, indices, count);
    sp_warn(cx,
            "%zu rows in %zu run%s, from row %zu on, jump away from the others and back, and are "
            "left out as "
            "outliers; with --smoothness or --norm l2 they count",
            samples->count - count, runs, sp_plural(runs), sp_sample_row(samples, first) + 1);
}

bool sp_drop_outlier_runs(sp_context *cx, const sp_samples *samples, sp_samples *kept) {
    sp_pool *outer = sp_scratch_begin(cx);
    survey s = {.sites = medians_of(cx->pool, samples),
                .room = SP_NEW(cx->pool, double, samples->count),
                .outlying = SP_NEW(cx->pool, bool, samples->count)};
    s.least_jump = least_jump(cx->pool, &s);
    bool marked = mark_runs(cx, &s, 1) && mark_runs(cx, &s, -1);
    size_t outlying = 0;
    for (size_t i = 0; i < s.sites.count; i++)
        outlying += s.outlying[i];
    *kept = *samples;
    if (marked && outlying > 0 && 3 * outlying < s.sites.count)
        leave_out(cx, &s, samples, outer, kept);
    sp_scratch_end(cx, outer);
    return marked;
}
