#include "server/fit/smoothing/gcv.h"

#include "server/fit/smoothing/scan.h"
#include "server/fit/smoothing/smoothness.h"
#include "server/fit/solve/triangle.h"

#include <math.h>

/* The samples reduced to as many rows as there are columns, with weights that sum to 1. */
typedef struct {
    sp_triangle reduced;
    sp_design rows, bending;
    sp_symmetric normal;
    double count;        /* of independent samples */
    double most_freedom; /* that of a spline without smoothing */
} reduction;

static bool gcv_score(sp_context *cx, const void *data, double smoothness, double *score,
                      bool *last) {
    const reduction *r = data;
    size_t width = r->reduced.width, numbers = r->rows.columns * width;
    sp_equations sets[] = {{&r->rows, r->reduced.sides, NULL, 1},
                           {&r->bending, NULL, NULL, pow(smoothness, 4)}};
    sp_triangle triangle;
    if (!sp_triangle_of(cx, sets, SP_COUNT(sets), width, NULL, &triangle))
        return false;
    double *points = SP_NEW(cx->pool, double, numbers), *fitted = SP_NEW(cx->pool, double, numbers);
    sp_triangle_solve(&triangle, points);
    sp_design_multiply(&r->rows, points, width, fitted);
    double squares = r->reduced.leftover + 1e-22; /* below which all is rounding */
    for (size_t i = 0; i < numbers; i++)
        squares += (fitted[i] - r->reduced.sides[i]) * (fitted[i] - r->reduced.sides[i]);
    double freedom = sp_triangle_trace(cx->pool, &triangle, &r->normal), left = r->count - freedom;
    *score = left > 1e-6 ? squares / (left * left) : INFINITY;
    *last = !(freedom < 0.99 * r->most_freedom);
    return true;
}

/* A row that merely repeats the one before would vouch for it. */
static size_t independent_count(const sp_samples *samples) {
    size_t count = 1, width = samples->width;
    for (size_t i = 1; i < sp_data_count(samples); i++) {
        bool differs = samples->u[i] != samples->u[i - 1];
        for (size_t at = i * width; at < (i + 1) * width; at++)
            differs |= samples->values[at] != samples->values[at - width];
        count += differs;
    }
    return count;
}

static double *values_about_one(sp_pool *pool, const sp_samples *samples) {
    size_t width = samples->width, count = samples->count * width;
    double *values = SP_NEW(pool, double, count), largest = 1e-300;
    for (size_t i = 0; i < count; i++) {
        values[i] = samples->values[i] / 2 - samples->values[i % width] / 2;
        largest = SP_MAX(largest, fabs(values[i]));
    }
    for (size_t i = 0; i < count; i++)
        values[i] /= largest;
    return values;
}

/* To tell apart parameter values that all but coincide would take so little smoothing that the
 * score would be rounding alone. */
static size_t separate_sites(const sp_samples *samples) {
    const double *u = samples->u, least = 1e-5 * (u[samples->count - 1] - u[0]);
    size_t count = 1;
    for (size_t i = 1, counted = 0; i < samples->count; i++)
        if (u[i] - u[counted] > least) {
            counted = i;
            count++;
        }
    return count;
}

bool sp_smoothness_by_gcv(sp_context *cx, const sp_samples *samples, const sp_space *space,
                          double *smoothness) {
    sp_design design = sp_space_design(cx->pool, space, samples->u, sp_data_count(samples));
    size_t sites = separate_sites(samples) - samples->closed;
    reduction r = {.bending = sp_space_bending(cx->pool, space),
                   .count = (double)independent_count(samples),
                   .most_freedom = (double)SP_MIN(sites, space->columns)};
    sp_equations data = {&design, values_about_one(cx->pool, samples), samples->weights,
                         1 / sp_total_weight(samples)};
    if (!sp_triangle_of(cx, &data, 1, samples->width, NULL, &r.reduced))
        return false;
    r.rows = sp_triangle_rows(cx->pool, &r.reduced);
    r.normal = sp_symmetric_new(cx->pool, space->columns, r.reduced.factor.reach);
    sp_design_add_normal(&r.rows, NULL, &r.normal);
    sp_validation v = {.score = gcv_score,
                       .data = &r,
                       .step = 1.5,
                       .refinements = 8,
                       .preference = fmin(1 / sqrt(r.count), 0.3)};
    return sp_best_smoothness(cx, &v, smoothness);
}
