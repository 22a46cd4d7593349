/*
 * Intervals that hold the exact result of arithmetic on any of their members. An end may be
 * infinite but is never NaN, and `low` is never +infinity, nor `high` -infinity.
 */
#ifndef SP_SERVER_EXPR_INTERVAL_H
#define SP_SERVER_EXPR_INTERVAL_H

#include "protocol/nurbs/curve.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>

typedef sp_range sp_interval;

#define SP_ALL_REALS ((sp_interval){-INFINITY, INFINITY})

static inline sp_interval sp_exactly(double value) {
    return (sp_interval){value, value};
}

/* The interval between two computed ends, each wrong by at most `ulps` in its last place. */
static inline sp_interval sp_widened(double low, double high, double ulps) {
    double less = 1 - ulps * DBL_EPSILON, more = 1 + ulps * DBL_EPSILON;
    low = SP_MIN(low * less, low * more);
    high = SP_MAX(high * less, high * more);
    return (sp_interval){SP_MIN(low, DBL_MAX), SP_MAX(high, -DBL_MAX)};
}

/* The smallest absolute value. */
static inline double sp_least_magnitude(sp_interval a) {
    return a.low > 0 ? a.low : a.high < 0 ? -a.high : 0;
}

static inline sp_interval sp_hull(sp_interval a, sp_interval b) {
    return (sp_interval){SP_MIN(a.low, b.low), SP_MAX(a.high, b.high)};
}

/* The common part, with low > high if there is none. */
static inline sp_interval sp_overlap(sp_interval a, sp_interval b) {
    return (sp_interval){SP_MAX(a.low, b.low), SP_MIN(a.high, b.high)};
}

static inline sp_interval sp_negated(sp_interval a) {
    return (sp_interval){-a.high, -a.low};
}

/* Quick arithmetic, for derivatives: it widens every result, and takes an underflow for zero. */

static inline sp_interval sp_plus(sp_interval a, sp_interval b) {
    return sp_widened(a.low + b.low, a.high + b.high, 1);
}

static inline sp_interval sp_minus(sp_interval a, sp_interval b) {
    return sp_plus(a, sp_negated(b));
}

/* For callers that allow for its rounding themselves. */
static inline sp_interval sp_unrounded_product(sp_interval a, sp_interval b) {
    double products[4] = {a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high};
    double low = INFINITY, high = -INFINITY;
    /* These comparisons pass over the NaN of zero times infinity. */
    for (int i = 0; i < 4; i++) {
        low = SP_MIN(products[i], low);
        high = SP_MAX(products[i], high);
    }
    return low <= high ? (sp_interval){low, high} : sp_exactly(0);
}

static inline sp_interval sp_times(sp_interval a, sp_interval b) {
    sp_interval product = sp_unrounded_product(a, b);
    return sp_widened(product.low, product.high, 1);
}

/* The product with a finite factor other than 0, which may itself have been rounded twice. */
static inline sp_interval sp_scaled(sp_interval a, double factor) {
    return factor > 0 ? sp_widened(a.low * factor, a.high * factor, 2)
                      : sp_widened(a.high * factor, a.low * factor, 2);
}

/* Tight arithmetic, for values: an exact result stays exact, so that a step at x = 1/2 is found
 * there and not beside it. A quotient leaves out the division by zero itself. */
sp_interval sp_tight_sum(sp_interval a, sp_interval b);
sp_interval sp_tight_product(sp_interval a, sp_interval b);
sp_interval sp_tight_quotient(sp_interval a, sp_interval b);
sp_interval sp_tight_square(sp_interval a);

/* The range of a function of the C library that only rises or only falls on `a`. */
sp_interval sp_monotone_range(double (*function)(double), sp_interval a);

/* The same for one that is positive however small its computed value. */
sp_interval sp_positive_range(double (*function)(double), sp_interval a);

/* The absolute values. */
sp_interval sp_absolute(sp_interval a);

/* Powers of an interval that has no negative members unless the exponent is whole. */
sp_interval sp_power_range(sp_interval a, double exponent);

/* Sines and cosines. */
void sp_wave_ranges(sp_interval a, sp_interval *sine, sp_interval *cosine);

#endif
