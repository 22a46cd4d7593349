#include "server/fit/curve/smoothing/folds.h"

#include "server/fit/curve/smoothing/scan.h"
#include "server/fit/curve/smoothing/smoothness.h"
#include "server/numeric/solve/median.h"

#include <math.h>
#include <string.h>

enum {
    FOLDS = 5,
    MOST_ROWS_TO_FOLD = 4000
};

typedef struct {
    sp_samples samples;
    const sp_spline_space *space;
    sp_design design;
    sp_problem folds[FOLDS]; /* each without its own rows */
    double unit_smoothing;   /* at a smoothness of 1 */
    double noise;
    double roughest;
} folding;

/* Many rows as the medians of their runs. A median of n rows weighs as 1.25 sqrt(n) rows in L1, and
 * as 2 n / pi in L2. */
static sp_samples compressed(sp_pool *pool, const sp_samples *samples, sp_norm norm) {
    size_t count = sp_data_count(samples), width = samples->width;
    size_t run = ((count - 1) / MOST_ROWS_TO_FOLD + 1) | 1;
    sp_samples few = {
        .count = count / run, .width = width, .graph = samples->graph, .fixed_u = samples->fixed_u};
    double *numbers = SP_NEW(pool, double, run);
    double factor = run == 1 ? 1 : norm == SP_L1 ? 1.25 / sqrt((double)run) : 2 / M_PI;
    few.u = SP_NEW(pool, double, few.count);
    few.weights = SP_NEW(pool, double, few.count);
    few.values = SP_NEW(pool, double, few.count *width);
    for (size_t i = 0; i < few.count; i++) {
        few.u[i] = samples->u[i * run + run / 2];
        for (size_t k = 0; k < run; k++)
            few.weights[i] += factor * (samples->weights ? samples->weights[i * run + k] : 1);
        for (size_t c = 0; c < width; c++) {
            for (size_t k = 0; k < run; k++)
                numbers[k] = samples->values[(i * run + k) * width + c];
            few.values[i * width + c] = sp_median(numbers, run);
        }
    }
    return few;
}

static sp_problem without_fold(sp_pool *pool, const folding *f, size_t fold) {
    const sp_samples *samples = &f->samples;
    size_t width = samples->width, count = 0, *rows = SP_NEW(pool, size_t, samples->count);
    double *values = SP_NEW(pool, double, samples->count *width);
    double *weights = SP_NEW(pool, double, samples->count);
    for (size_t i = 0; i < samples->count; i++)
        if (i % FOLDS != fold) {
            memcpy(values + count * width, samples->values + i * width, width * sizeof *values);
            weights[count] = samples->weights[i];
            rows[count++] = i;
        }
    return (sp_problem){.design = sp_design_select(pool, &f->design, rows, count),
                        .width = width,
                        .values = values,
                        .weights = weights,
                        .centred = true,
                        .rough = true};
}

bool sp_rows_slide(const sp_samples *samples) {
    return !samples->graph && !samples->fixed_u && samples->width > 1 && samples->width <= 3;
}

static double distance_across(const sp_curve *curve, double u, const double *value) {
    size_t width = curve->dimension;
    double rows[6], *tangent = rows + width, speed = 0, along = 0, distance = 0;
    sp_curve_derivatives(curve, sp_find_span(curve->knots, curve->degree, curve->count, u), u, 1,
                         rows);
    for (size_t c = 0; c < width; c++)
        speed = hypot(speed, tangent[c]);
    for (size_t c = 0; c < width && speed > 0; c++) {
        tangent[c] /= speed;
        along += (value[c] - rows[c]) * tangent[c];
    }
    for (size_t c = 0; c < width; c++)
        distance = hypot(distance, value[c] - rows[c] - along * tangent[c]);
    return distance;
}

/* Squares tell fits apart more surely than sizes do. Beyond the noise the loss grows only as a
 * logarithm, so that outliers have no say. */
static double loss(double error_over_noise) {
    return 2 * log(hypot(1, error_over_noise / 2));
}

static double loss_on_fold(sp_pool *pool, const folding *f, size_t fold, const double *points) {
    const sp_samples *samples = &f->samples;
    sp_curve curve = sp_space_curve(pool, f->space, points, NULL);
    double *point = SP_NEW(pool, double, samples->width), sum = 0;
    for (size_t i = fold; i < samples->count; i += FOLDS) {
        const double *value = samples->values + i * samples->width;
        if (sp_rows_slide(samples)) {
            sum += samples->weights[i] *
                   loss(distance_across(&curve, samples->u[i], value) / f->noise);
            continue;
        }
        sp_curve_point(&curve, samples->u[i], point);
        for (size_t c = 0; c < samples->width; c++)
            sum += samples->weights[i] * loss((point[c] - value[c]) / f->noise);
    }
    return sum;
}

static bool folds_score(sp_context *cx, const void *data, double smoothness, double *score,
                        bool *last) {
    const folding *f = data;
    size_t width = f->samples.width;
    sp_solution solution = {.points = SP_NEW(cx->pool, double, f->design.columns *width)};
    *score = 0;
    *last = smoothness < f->roughest;
    for (size_t fold = 0; fold < FOLDS; fold++) {
        sp_problem problem = f->folds[fold];
        problem.smoothing = f->unit_smoothing * pow(smoothness, 4) * (FOLDS - 1) / FOLDS;
        if (!sp_solve(cx, &problem, &solution)) {
            *score = INFINITY;
            return sp_forgive_failed_fit(cx);
        }
        *score += loss_on_fold(cx->pool, f, fold, solution.points);
    }
    return true;
}

bool sp_smoothness_by_folds(sp_context *cx, sp_norm norm, const sp_samples *samples,
                            const sp_spline_space *space, double *smoothness) {
    *smoothness = SP_SMOOTHEST;
    if (sp_data_count(samples) < 4)
        return true;
    folding f = {.samples = compressed(cx->pool, samples, norm),
                 .space = space,
                 .unit_smoothing = sp_smoothing_for(cx->pool, samples, norm, 1),
                 .noise = sp_noise_of(cx->pool, samples),
                 .roughest = (norm == SP_L1 ? 0.3 : 0.1) / (double)space->columns};
    f.design = sp_space_design(cx->pool, space, f.samples.u, f.samples.count);
    sp_design bending = sp_space_bending(cx->pool, space);
    for (size_t fold = 0; fold < FOLDS; fold++) {
        f.folds[fold] = without_fold(cx->pool, &f, fold);
        f.folds[fold].norm = norm;
        f.folds[fold].penalty = bending;
    }
    sp_validation v = {
        .score = folds_score, .data = &f, .step = 2, .refinements = 2, .preference = 0.02};
    return sp_best_smoothness(cx, &v, smoothness);
}
