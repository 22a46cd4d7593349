/*
 * The spline interpolates a few of the rows, its sites, and each round adds sites where it misses
 * others. Rounds look at only a few rows between two sites; all rows are checked once those pass.
 * Sites in neighbouring rows are joined by a straight line, which ends the smooth run: that is how
 * steps and spikes are met without ringing.
 */
#include "server/fit/curve/interpolation/compress.h"

#include "server/fit/curve/interpolation/interpolant.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

enum {
    FIRST_INTERVALS = 32,
    MOST_PARTS = 8,
    PROBES = 6,
    MOST_ROUNDS = 100,
    ROUGHNESS_PROBES = 500
};

/* The share of each coordinate's range by which the spline may miss a row. */
static const double ALLOWED = 1e-6;
/* Leaves room for the rounding of whoever evaluates the spline next. */
static const double SAFETY = 0.99;
/* A spline's answer to one bad spot dies away by 0.27 a span. An error that much below its
 * neighbour's may be only that echo, and waits for the next round. */
static const double ECHO = 0.35;

/* The rows from one site to the next, as the last check found them. */
typedef struct {
    size_t first;
    double error; /* in tolerances */
    size_t cut;   /* a row that must become a site together with the next one, or SIZE_MAX */
} interval;

typedef struct {
    const sp_samples *samples;
    double tolerance[3];
    interval *intervals; /* and one more, whose `first` is the last row */
    size_t count;
    sp_curve curve;
    double largest, squares; /* of the first coordinate's errors in the last check, in tolerances */
} condenser;

static double value_at(const sp_samples *samples, size_t row, size_t c) {
    return samples->values[row * samples->width + c];
}

/* Two running extremes of each kind, so that no comparison waits for the one before it. */
static double range_of(const sp_samples *samples, size_t c) {
    double low = value_at(samples, samples->count - 1, c), high = low, low2 = low, high2 = low;
    for (size_t i = 0; i + 1 < samples->count; i += 2) {
        double a = value_at(samples, i, c), b = value_at(samples, i + 1, c);
        low = SP_MIN(low, a);
        high = SP_MAX(high, a);
        low2 = SP_MIN(low2, b);
        high2 = SP_MAX(high2, b);
    }
    return SP_MAX(high, high2) - SP_MIN(low, low2);
}

/* Whether a row lies off the cubic through two neighbours on each side. */
static bool is_rough_at(const condenser *k, size_t row) {
    const double *u = k->samples->u;
    for (size_t c = 0; c < k->samples->width; c++) {
        double own = value_at(k->samples, row, c), miss = 0;
        for (size_t i = row - 2; i <= row + 2; i++) {
            double term = value_at(k->samples, i, c) - own;
            for (size_t j = row - 2; j <= row + 2; j++)
                term *= j == i || j == row ? 1 : (u[row] - u[j]) / (u[i] - u[j]);
            miss += term;
        }
        if (!(fabs(miss) <= k->tolerance[c]))
            return true;
    }
    return false;
}

/* Spares noisy data the rounds that would find the same. */
static bool is_mostly_rough(const condenser *k) {
    size_t rough = 0;
    for (size_t i = 0; i < ROUGHNESS_PROBES; i++)
        rough += is_rough_at(k, 2 + i * (k->samples->count - 4) / ROUGHNESS_PROBES);
    return 3 * rough > ROUGHNESS_PROBES;
}

static bool is_straight(const condenser *k, size_t index) {
    return k->intervals[index + 1].first - k->intervals[index].first == 1;
}

static void append_line(sp_curve *curve, const sp_samples *samples, size_t row) {
    for (size_t i = 1; i <= 3; i++, curve->count++) {
        curve->knots[curve->count + 3] = samples->u[row + 1];
        for (size_t c = 0; c < samples->width; c++) {
            double from = value_at(samples, row, c), to = value_at(samples, row + 1, c);
            curve->points[curve->count * samples->width + c] =
                i == 3 ? to : from + (to - from) * (double)i / 3;
        }
    }
}

/* The run is fitted less its first value, so that a constant stays exactly so. */
static bool append_run(sp_context *cx, condenser *k, size_t first, size_t last) {
    const sp_samples *samples = k->samples;
    size_t width = samples->width, count = last - first + 1, start = k->intervals[first].first;
    sp_samples sites = {.count = count,
                        .width = width,
                        .u = SP_NEW(cx->pool, double, count),
                        .values = SP_NEW(cx->pool, double, count *width)};
    for (size_t i = 0; i < count; i++) {
        size_t row = k->intervals[first + i].first;
        sites.u[i] = samples->u[row];
        for (size_t c = 0; c < width; c++)
            sites.values[i * width + c] = value_at(samples, row, c) - value_at(samples, start, c);
    }
    sp_curve run, *curve = &k->curve;
    if (!sp_interpolant(cx, &sites, 3, count < 4 ? SP_ENDS_BESSEL : SP_ENDS_NOT_A_KNOT, NULL, &run))
        return false;
    for (size_t i = 1; i < run.count; i++, curve->count++) {
        curve->knots[curve->count + 3] = run.knots[i + 3];
        for (size_t c = 0; c < width; c++)
            curve->points[curve->count * width + c] =
                i + 1 == run.count ? value_at(samples, k->intervals[last].first, c)
                                   : run.points[i * width + c] + value_at(samples, start, c);
    }
    return true;
}

static bool build_curve(sp_context *cx, condenser *k) {
    const sp_samples *samples = k->samples;
    sp_curve *curve = &k->curve;
    *curve = sp_curve_new(cx->pool, 3, 3 * k->count + 1, samples->width);
    curve->count = 1;
    memcpy(curve->points, samples->values, samples->width * sizeof(double));
    for (size_t i = 0; i <= 3; i++)
        curve->knots[i] = samples->u[0];
    for (size_t first = 0, end; first < k->count; first = end) {
        for (end = first + 1; end < k->count && !is_straight(k, first) && !is_straight(k, end);)
            end++;
        if (is_straight(k, first))
            append_line(curve, samples, k->intervals[first].first);
        else if (!append_run(cx, k, first, end))
            return false;
    }
    curve->knots[curve->count + 3] = samples->u[samples->count - 1];
    return true;
}

/* One coordinate of a span, in t = (u - start) * scale. */
typedef struct {
    double start, scale, a[4];
} cubic;

static double cubic_at(const cubic *p, double u) {
    double t = (u - p->start) * p->scale;
    return (p->a[0] + p->a[1] * t) + (t * t) * (p->a[2] + p->a[3] * t);
}

/* The row before a turn of the cubic that overshoots the rows on both sides, or SIZE_MAX. */
static size_t find_overshoot(const condenser *k, const cubic *p, size_t c, size_t first,
                             size_t last) {
    const double *u = k->samples->u;
    double size = fmax(fabs(p->a[1]), fmax(fabs(p->a[2]), fabs(p->a[3])));
    double a = 3 * p->a[3] / size, b = p->a[2] / size, d = p->a[1] / size;
    double q = -(b + copysign(sqrt(b * b - a * d), b)), turns[2] = {q / a, d / q};
    for (size_t i = 0; i < 2; i++) {
        double at = p->start + turns[i] / p->scale;
        if (!(at > u[first] && at < u[last]))
            continue;
        size_t row = sp_find_span(u, first, last, at);
        double value = cubic_at(p, at), left = value_at(k->samples, row, c),
               right = value_at(k->samples, row + 1, c);
        if (value > fmax(left, right) + k->tolerance[c] ||
            value < fmin(left, right) - k->tolerance[c])
            return row;
    }
    return SIZE_MAX;
}

/* The largest error of every `stride`th row from `row` up to `end`, in tolerances. */
static double largest_error(const condenser *k, const cubic *p, size_t c, size_t row, size_t end,
                            size_t stride, double *squares) {
    const double *u = k->samples->u, *values = k->samples->values + c;
    double unit = 1 / k->tolerance[c], largest = 0, sum = 0;
    cubic own = *p;
    for (size_t width = k->samples->width; row < end; row += stride) {
        double error = fabs(cubic_at(&own, u[row]) - values[row * width]) * unit;
        largest = SP_MAX(largest, error);
        sum += error * error;
    }
    *squares = sum;
    return isnan(sum) ? INFINITY : largest;
}

/* A spike that the probes passed over is found by halving. */
static size_t find_worst(const condenser *k, const cubic *p, size_t c, size_t first, size_t last) {
    double unused;
    while (last - first > 1) {
        size_t middle = (first + last) / 2;
        bool earlier = largest_error(k, p, c, first, middle, 1, &unused) >
                       largest_error(k, p, c, middle, last, 1, &unused);
        *(earlier ? &last : &first) = middle;
    }
    return first;
}

static void check_interval(condenser *k, interval *part, size_t span, bool thorough) {
    size_t width = k->samples->width, first = part->first, last = part[1].first;
    size_t stride = thorough ? 1 : SP_MAX(1, (last - first) / PROBES);
    double powers[4 * 3], start = k->curve.knots[span];
    sp_curve_powers(&k->curve, span, powers);
    for (size_t c = 0; c < width; c++) {
        cubic p = {start,
                   1 / (k->curve.knots[span + 1] - start),
                   {powers[c], powers[width + c], powers[2 * width + c], powers[3 * width + c]}};
        double squares, error = largest_error(k, &p, c, first + stride, last, stride, &squares);
        part->error = fmax(part->error, error);
        if (c == 0) {
            k->largest = fmax(k->largest, error);
            k->squares += squares;
        }
        if (thorough && part->cut == SIZE_MAX)
            part->cut = error <= 1  ? find_overshoot(k, &p, c, first, last)
                        : error > 4 ? find_worst(k, &p, c, first, last)
                                    : SIZE_MAX;
    }
}

/* Whether all intervals pass. */
static bool check(condenser *k, bool thorough) {
    bool passed = true;
    k->largest = k->squares = 0;
    for (size_t i = 0, span = 3; i < k->count; i++) {
        interval *part = &k->intervals[i];
        *part = (interval){part->first, 0, SIZE_MAX};
        span = sp_next_span(k->curve.knots, 3, k->curve.count, k->samples->u[part->first], span);
        if (!is_straight(k, i))
            check_interval(k, part, span, thorough);
        passed &= part->error <= 1 && part->cut == SIZE_MAX;
    }
    return passed;
}

static size_t parts_for(const condenser *k, size_t index) {
    const interval *part = &k->intervals[index];
    double beside = fmax(index > 0 ? part[-1].error : 0, part[1].error);
    if (part->error <= 1 || part->error < ECHO * beside)
        return 1;
    /* A cubic's error falls with the fourth power of the span. */
    size_t parts = (size_t)fmin(MOST_PARTS, ceil(1.1 * sqrt(sqrt(part->error))));
    return SP_MIN(parts, part[1].first - part->first);
}

static void refine(sp_pool *pool, condenser *k) {
    size_t room = 1, count = 0;
    for (size_t i = 0; i < k->count; i++)
        room += k->intervals[i].cut == SIZE_MAX ? parts_for(k, i) : 3;
    interval *finer = SP_NEW(pool, interval, room);
    for (size_t i = 0; i < k->count; i++) {
        size_t first = k->intervals[i].first, last = k->intervals[i + 1].first,
               cut = k->intervals[i].cut;
        size_t parts = cut == SIZE_MAX ? parts_for(k, i) : 1;
        for (size_t j = 0; j < parts; j++)
            finer[count++].first = first + j * (last - first) / parts;
        for (size_t j = 0; j < 2 && cut != SIZE_MAX; j++)
            if (cut + j > first && cut + j < last)
                finer[count++].first = cut + j;
    }
    finer[count].first = k->samples->count - 1;
    k->intervals = finer;
    k->count = count;
}

/* A control point takes half as much room again as a polyline's row. With millions of rows the
 * search gives up earlier, since its rounds would take longer than they save. */
static size_t most_points(size_t rows) {
    return SP_MAX(rows / 8, SP_MIN(rows / 2, 50000));
}

/* Each round works in a pool of its own, which lasts until the next has its intervals. */
static bool search(sp_context *cx, sp_pool *outer, condenser *k, sp_curve *found) {
    size_t last = k->samples->count - 1;
    sp_pool *rounds = cx->pool;
    k->count = SP_MIN(FIRST_INTERVALS, last / 8);
    k->intervals = SP_NEW(cx->pool = sp_pool_child(rounds), interval, k->count + 1);
    for (size_t i = 0; i <= k->count; i++)
        k->intervals[i].first = i * last / k->count;
    for (int round = 0; round < MOST_ROUNDS && k->count <= most_points(last); round++) {
        if (!sp_may_continue(cx) || !build_curve(cx, k))
            return false;
        if (k->curve.count > most_points(last))
            break;
        if (check(k, false) && check(k, true)) {
            *found = sp_curve_copy(outer, &k->curve);
            break;
        }
        sp_pool *previous = cx->pool;
        refine(cx->pool = sp_pool_child(rounds), k);
        sp_pool_free(previous);
    }
    return true;
}

bool sp_compress(sp_context *cx, const sp_samples *samples, sp_compressed *compressed) {
    enum {
        FEWEST_ROWS = 64
    };
    condenser k = {.samples = samples};
    *compressed = (sp_compressed){0};
    if (samples->count < FEWEST_ROWS || samples->width > SP_COUNT(k.tolerance))
        return true;
    for (size_t c = 0; c < samples->width; c++) {
        double allowed = ALLOWED * range_of(samples, c);
        k.tolerance[c] = fmax(SAFETY * allowed, DBL_MIN);
        compressed->tolerance = hypot(compressed->tolerance, allowed);
    }
    if (is_mostly_rough(&k))
        return true;
    sp_pool *outer = sp_scratch_begin(cx), *scratch = cx->pool;
    bool done = search(cx, outer, &k, &compressed->curve);
    cx->pool = scratch;
    sp_scratch_end(cx, outer);
    compressed->errors = (sp_errors){k.largest * k.tolerance[0],
                                     sqrt(k.squares / (double)samples->count) * k.tolerance[0]};
    /* Sites too uneven to interpolate are one more way of being rough. */
    if (!done && cx->error.code == SP_FIT_FAILED)
        sp_clear_error(cx);
    return cx->error.code == SP_OK;
}
