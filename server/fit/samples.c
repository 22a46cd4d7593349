#include "server/fit/samples.h"

#include <float.h>
#include <math.h>

size_t sp_sample_row(const sp_samples *samples, size_t index) {
    return samples->rows ? samples->rows[index] : samples->first_row + index;
}

size_t sp_samples_distinct(const sp_samples *samples) {
    size_t distinct = samples->count > 0;
    for (size_t i = 1; i < samples->count; i++)
        distinct += samples->u[i] != samples->u[i - 1];
    return distinct;
}

sp_samples sp_samples_merged(sp_pool *pool, const sp_samples *samples) {
    size_t count = sp_samples_distinct(samples), width = samples->width;
    if (count == samples->count)
        return *samples;
    size_t *rows = SP_NEW(pool, size_t, count);
    sp_samples merged = *samples;
    merged.count = count;
    merged.u = SP_NEW(pool, double, count);
    merged.values = SP_NEW(pool, double, count *width);
    merged.weights = SP_NEW(pool, double, count);
    merged.rows = rows;
    for (size_t i = 0, m = 0; i < samples->count; i++) {
        m += i > 0 && samples->u[i] != samples->u[i - 1];
        if (merged.weights[m] == 0) {
            merged.u[m] = samples->u[i];
            rows[m] = sp_sample_row(samples, i);
        }
        double weight = samples->weights ? samples->weights[i] : 1,
               *mean = merged.values + m * width;
        merged.weights[m] += weight;
        for (size_t c = 0; c < width; c++)
            mean[c] += (samples->values[i * width + c] - mean[c]) * (weight / merged.weights[m]);
    }
    if (samples->closed) {
        /* Both ends are the seam, where the first row's copy must not count a second time. */
        double *first = merged.values, *last = first + (count - 1) * width;
        size_t copy = samples->count - 1;
        double own = samples->weights ? samples->weights[copy] : 1;
        double total = merged.weights[0] + merged.weights[count - 1] - own;
        for (size_t c = 0; c < width; c++)
            first[c] = last[c] = first[c] + (merged.weights[count - 1] * (last[c] - first[c]) -
                                             own * (samples->values[copy * width + c] - first[c])) /
                                                total;
        merged.weights[0] = merged.weights[count - 1] = total;
    }
    return merged;
}

/* Squares are summed in units of the largest error, where they cannot overflow. */
typedef struct {
    double largest, squares;
    double weighted; /* as `squares`, with the weights */
} error_sum;

static void add_errors(error_sum *sum, const double *errors, const double *weights, size_t count) {
    double largest = sum->largest;
    for (size_t i = 0; i < count; i++)
        largest = errors[i] > largest ? errors[i] : largest;
    if (largest == 0)
        return;
    double unit = 1 / fmax(largest, DBL_MIN), squares = 0, weighted = 0;
    for (size_t i = 0; i < count; i++) {
        double square = (errors[i] * unit) * (errors[i] * unit);
        squares += square;
        weighted += weights ? weights[i] * square : square;
    }
    sum->weighted = sum->weighted * (sum->largest * unit) * (sum->largest * unit) + weighted;
    sum->squares = sum->squares * (sum->largest * unit) * (sum->largest * unit) + squares;
    sum->largest = largest;
}

/* The errors of samples from `first` to `end`, which all lie on one span. `room` holds its Taylor
 * coefficients, which pay as soon as there are more samples than coefficients. */
static void span_errors(const sp_samples *samples, const sp_curve *curve, size_t span, size_t first,
                        size_t end, double *room, double *errors) {
    size_t degree = curve->degree, dimension = curve->dimension, width = samples->width;
    bool expand = !curve->weights && degree <= SP_MAX_DERIVATIVE && end - first > 2 * degree;
    double start = curve->knots[span], length = curve->knots[span + 1] - start;
    if (expand)
        sp_curve_powers(curve, span, room);
    const double *fitted = room + dimension - width;
    for (size_t i = first; i < end; i++) {
        double t = (samples->u[i] - start) / length, error = 0;
        if (!expand)
            sp_curve_point_on(curve, span, samples->u[i], room);
        for (size_t c = 0; c < width; c++) {
            double value = fitted[expand ? degree * dimension + c : c];
            for (size_t k = degree; expand && k-- > 0;)
                value = value * t + fitted[k * dimension + c];
            value -= samples->values[i * width + c];
            error = c == 0 ? fabs(value) : hypot(error, value);
        }
        errors[i - first] = error;
    }
}

sp_errors sp_samples_residuals(sp_pool *pool, const sp_samples *samples, const sp_curve *curve,
                               double *norm) {
    enum {
        BATCH = 1024
    };
    sp_pool *scratch = sp_pool_child(pool);
    double *room = SP_NEW(scratch, double, (curve->degree + 1) * curve->dimension), errors[BATCH];
    size_t count = samples->count - samples->closed, span = curve->degree, held = 0;
    error_sum sum = {0};
    for (size_t first = 0, end; first < count; first = end) {
        span = sp_next_span(curve->knots, curve->degree, curve->count, samples->u[first], span);
        size_t most = SP_MIN(count, first + BATCH - held);
        for (end = first + 1; end < most && samples->u[end] < curve->knots[span + 1] &&
                              samples->u[end] >= curve->knots[span];)
            end++;
        span_errors(samples, curve, span, first, end, room, errors + held);
        held += end - first;
        if (held == BATCH || end == count) {
            add_errors(&sum, errors, samples->weights ? samples->weights + end - held : NULL, held);
            held = 0;
        }
    }
    sp_pool_free(scratch);
    *norm = sum.largest * sqrt(sum.weighted);
    return (sp_errors){sum.largest, sum.largest * sqrt(sum.squares / (double)count)};
}

sp_errors sp_samples_errors(sp_pool *pool, const sp_samples *samples, const sp_curve *curve) {
    double norm;
    return sp_samples_residuals(pool, samples, curve, &norm);
}
