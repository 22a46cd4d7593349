/*
 * The scheme that keeps the first, third, fifth... control point and the last. The detail's values
 * are the others, and its knots all of the finer ones.
 */
#include "server/query/detail/scheme.h"

#include <math.h>
#include <string.h>

static size_t kept_of(size_t count) {
    return count / 2 + 1;
}

static bool can_split(const sp_curve *fine) {
    return fine->count > 2 && kept_of(fine->count) > fine->degree;
}

/* Where a point of the finer curve goes. */
static double *place_of(const sp_curve *fine, size_t i, const sp_curve *coarse, sp_detail detail) {
    if (i + 1 == fine->count)
        return coarse->points + (coarse->count - 1) * fine->dimension;
    return (i % 2 ? detail.values.items : coarse->points) + i / 2 * fine->dimension;
}

/* Sarfraz 2008 takes new knots from chord lengths. Averages of the parameter values under the kept
 * points leave each where it was, as a graph and a surface's trim need. */
static void average_knots(const sp_curve *fine, sp_curve *coarse) {
    size_t degree = fine->degree;
    sp_range domain = sp_curve_domain(fine);
    for (size_t i = 0; i <= degree; i++) {
        coarse->knots[i] = domain.low;
        coarse->knots[coarse->count + i] = domain.high;
    }
    for (size_t i = degree + 1; i < coarse->count; i++) {
        double mean = 0;
        for (size_t j = i - degree; j < i; j++)
            mean += (sp_greville(fine->knots, degree, 2 * j) - mean) / (double)(j + degree + 1 - i);
        coarse->knots[i] = fmax(mean, coarse->knots[i - 1]);
    }
}

static bool split(sp_context *cx, sp_pool *keep, const sp_curve *fine, sp_curve *coarse,
                  sp_detail *detail) {
    size_t width = fine->dimension, knots = sp_curve_knot_count(fine);
    *coarse = sp_curve_new(keep, fine->degree, kept_of(fine->count), width);
    size_t numbers = (fine->count - coarse->count) * width;
    *detail = (sp_detail){{sp_copy(keep, fine->knots, knots, sizeof(double)), knots},
                          {SP_NEW(keep, double, numbers), numbers}};
    for (size_t i = 0; i < fine->count; i++)
        memcpy(place_of(fine, i, coarse, *detail), fine->points + i * width,
               width * sizeof(double));
    average_knots(fine, coarse);
    return sp_may_continue(cx);
}

static bool merge(sp_context *cx, sp_pool *keep, const sp_curve *coarse, sp_detail detail,
                  sp_curve *fine) {
    size_t width = coarse->dimension, order = coarse->degree + 1, count = 2 * coarse->count - 1;
    count -= count > 3 && detail.knots.count == count + order - 1;
    if (!sp_expect_numbers(cx, detail.knots, count + order, "knots") ||
        !sp_expect_numbers(cx, detail.values, (count - coarse->count) * width, "values"))
        return false;
    *fine = sp_curve_new(keep, coarse->degree, count, width);
    memcpy(fine->knots, detail.knots.items, detail.knots.count * sizeof(double));
    for (size_t i = 0; i < count; i++)
        memcpy(fine->points + i * width, place_of(fine, i, coarse, detail), width * sizeof(double));
    return sp_check_stored_knots(cx, fine);
}

const sp_scheme sp_points_scheme = {"points", false, can_split, split, merge};
