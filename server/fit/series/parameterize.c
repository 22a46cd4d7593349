#include "server/fit/series/parameterize.h"

#include "server/fit/method.h"
#include "server/numeric/values.h"

#include <float.h>
#include <math.h>

static const double ANGULAR_K = 1.5, AREA_K = 2.0 / 3;
/* Points that leave a line or a plane by less than this share of their spread lie in it. */
static const double FLAT = 1e-9;

bool sp_check_parameterization(sp_context *cx, sp_options options) {
    bool area = sp_option_is(options, "param", "area");
    if (sp_option_given(options, "exponent") && sp_option_given(options, "param") &&
        !sp_option_is(options, "param", "centripetal"))
        return sp_refuse_option(cx, "exponent",
                                "--exponent is for --param centripetal; leave out one of them");
    if (sp_option_given(options, "param_k") && !area && !sp_option_is(options, "param", "angular"))
        return sp_refuse_option(cx, "param_k", "--param-k needs --param angular or --param area");
    if (area && sp_option_number(options, "param_k") > 1)
        return sp_refuse_option(cx, "param_k",
                                "for --param area, --param-k is a share; give one from 0 to 1");
    return true;
}

static double column_product(const double *points, size_t count, size_t width, size_t a, size_t b) {
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += points[i * width + a] * points[i * width + b];
    return sum;
}

/* Moves a coordinate's mean to 0 and its largest size to 1. */
static void standardize(double *points, size_t count, size_t width, size_t c) {
    double origin = points[c], mean = 0, largest = 0;
    for (size_t i = 0; i < count; i++)
        mean += (points[i * width + c] -= origin) / (double)count;
    for (size_t i = 0; i < count; i++)
        largest = fmax(largest, fabs(points[i * width + c] -= mean));
    for (size_t i = 0; i < count && largest > 0; i++)
        points[i * width + c] /= largest;
}

/* Maps the points so that their covariance is the identity, which turns the affine-invariant metric
 * (section 4.6) into the Euclidean one. Gram-Schmidt does so without squaring the condition, and
 * dropping a coordinate that depends on the others is the pseudo-inverse. */
static void whiten(double *points, size_t count, size_t width) {
    for (size_t c = 0; c < width; c++) {
        standardize(points, count, width, c);
        double before = sqrt(column_product(points, count, width, c, c));
        for (size_t pass = 0; pass < 2 * c; pass++) {
            double share = column_product(points, count, width, c, pass % c);
            for (size_t i = 0; i < count; i++)
                points[i * width + c] -= share * points[i * width + pass % c];
        }
        double size = sqrt(column_product(points, count, width, c, c));
        for (size_t i = 0; i < count; i++)
            points[i * width + c] = size > FLAT * before ? points[i * width + c] / size : 0;
    }
}

/* The samples' points without repeats. A closed one has its first point only once. */
typedef struct {
    size_t count, width, chords;
    bool closed;
    double *points, *lengths;
} polygon;

/* How far apart rounding may leave two values of a coordinate that were meant to be the same. */
static double rounding_of(const sp_samples *samples, size_t c) {
    sp_range range = sp_range_of(samples->values + c, samples->count, samples->width);
    double extent = sp_width(range);
    double last_bits = 4 * DBL_EPSILON * fmax(fabs(range.low), fabs(range.high));
    return fmax(1e-12 * extent, fmin(last_bits, 1e-8 * extent));
}

/* Which points repeat the one before. The direction between two such would be mere noise. */
static const bool *repeats_of(sp_pool *pool, const sp_samples *samples) {
    size_t width = samples->width;
    bool *repeats = SP_NEW(pool, bool, samples->count);
    for (size_t c = 0; c < width; c++) {
        const double rounding = rounding_of(samples, c), *values = samples->values + c;
        for (size_t i = 1; i < samples->count; i++)
            repeats[i] = (c == 0 || repeats[i]) &&
                         fabs(values[i * width] - values[(i - 1) * width]) <= rounding;
    }
    return repeats;
}

static double chord_component(const polygon *p, size_t chord, size_t c) {
    size_t next = chord + 1 == p->count ? 0 : chord + 1;
    return p->points[next * p->width + c] - p->points[chord * p->width + c];
}

static double chord_length(const polygon *p, size_t chord) {
    double squares = 0, length = 0;
    for (size_t c = 0; c < p->width; c++)
        squares += chord_component(p, chord, c) * chord_component(p, chord, c);
    if (squares > 1e-280 && squares < 1e280)
        return sqrt(squares);
    for (size_t c = 0; c < p->width; c++)
        length = hypot(length, chord_component(p, chord, c));
    return length;
}

static polygon polygon_of(sp_pool *pool, const sp_samples *samples, const bool *repeats,
                          bool affine) {
    size_t width = samples->width, count = 0;
    double *points = sp_resize(pool, NULL, samples->count * width, sizeof(double));
    for (size_t i = 0; i < samples->count; i++) {
        if (repeats[i])
            continue;
        for (size_t c = 0; c < width; c++)
            points[count * width + c] = samples->values[i * width + c];
        count++;
    }
    bool closed = samples->closed && count > 1;
    polygon p = {count - closed, width, count - 1, closed, points, SP_NEW(pool, double, count)};
    if (affine)
        whiten(points, p.count, width);
    for (size_t i = 0; i < p.chords; i++)
        p.lengths[i] = chord_length(&p, i);
    return p;
}

/* The angle by which the polygon turns between two chords, up to a right angle. */
static double turn_between(const polygon *p, size_t first, size_t second) {
    double apart = 0, together = 0;
    if (p->lengths[first] == 0 || p->lengths[second] == 0)
        return 0;
    for (size_t c = 0; c < p->width; c++) {
        double a = chord_component(p, first, c) / p->lengths[first];
        double b = chord_component(p, second, c) / p->lengths[second];
        apart += (a - b) * (a - b);
        together += (a + b) * (a + b);
    }
    return fmin(2 * atan2(sqrt(apart), sqrt(together)), M_PI / 2);
}

/* A chord's neighbour before (side 0) or after it. An open end goes straight on. */
static double neighbour(const polygon *p, size_t chord, size_t side, double *turn) {
    bool at_end = side == 0 ? chord == 0 : chord + 1 == p->chords;
    size_t wrapped = side == 0 ? p->chords - 1 : 0, beside = side == 0 ? chord - 1 : chord + 1;
    size_t other = !at_end ? beside : p->closed ? wrapped : chord;
    *turn = turn_between(p, chord, other);
    return p->lengths[other];
}

/* Equation 4.2. */
static double angular_step(const polygon *p, size_t chord, double k) {
    double length = p->lengths[chord], factor = 1;
    for (size_t side = 0; side < 2 && length > 0; side++) {
        double turn, other = neighbour(p, chord, side, &turn);
        factor += k * turn * (other / (other + length));
    }
    return factor;
}

/* Section 4.5: the parallelograms on the neighbouring chords, as a share of the rectangles. */
static double area_share(const polygon *p, size_t chord) {
    double areas = 0, rectangles = 0;
    for (size_t side = 0; side < 2; side++) {
        double turn, other = neighbour(p, chord, side, &turn);
        areas += sin(turn) * other;
        rectangles += other;
    }
    return rectangles > 0 ? areas / rectangles : 0;
}

static double given_or(sp_options options, const char *name, double otherwise) {
    return sp_option_given(options, name) ? sp_option_number(options, name) : otherwise;
}

static double exponent_of(sp_options options, bool approximating) {
    if (!sp_option_given(options, "param"))
        return given_or(options, "exponent", approximating ? 1 : 0.5);
    return sp_option_is(options, "param", "uniform") ? 0
           : sp_option_is(options, "param", "chord") ? 1
                                                     : given_or(options, "exponent", 0.5);
}

static double power(double base, double exponent) {
    return exponent == 1 ? base : exponent == 0.5 ? sqrt(base) : pow(base, exponent);
}

double *sp_parameterize(sp_pool *pool, const sp_samples *samples, sp_options options,
                        bool approximating) {
    double *u = SP_NEW(pool, double, samples->count), mean = 0;
    sp_pool *scratch = sp_pool_child(pool);
    const bool *repeats = repeats_of(scratch, samples);
    polygon p = polygon_of(scratch, samples, repeats, sp_option_is(options, "metric", "affine"));
    for (size_t i = 0; i < p.chords; i++)
        mean += p.lengths[i] / (double)p.chords;
    bool angular = sp_option_is(options, "param", "angular"),
         area = sp_option_is(options, "param", "area");
    double k = given_or(options, "param_k", angular ? ANGULAR_K : AREA_K);
    double exponent = exponent_of(options, approximating);
    for (size_t i = 1, chord = 0; i < samples->count && mean > 0; i++) {
        u[i] = u[i - 1];
        if (repeats[i])
            continue;
        double length = p.lengths[chord] / mean;
        /* With k = 0 the area rule would give a straight stretch no room at all. */
        u[i] += angular ? length * angular_step(&p, chord, k)
                : area  ? fmax(k, 1e-3) * length + (1 - k) * area_share(&p, chord)
                        : power(length, exponent);
        chord++;
    }
    sp_pool_free(scratch);
    double total = u[samples->count - 1];
    for (size_t i = 1; i < samples->count && total > 0; i++)
        u[i] /= total;
    return u;
}
