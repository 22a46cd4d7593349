#include "server/fit/curve/smoothing/smoothness.h"

#include "server/numeric/solve/median.h"

#include <math.h>

double sp_total_weight(const sp_samples *samples) {
    size_t count = sp_data_count(samples);
    double total = 0;
    for (size_t i = 0; samples->weights && i < count; i++)
        total += samples->weights[i];
    return samples->weights ? total : (double)count;
}

/* The usual size of the differences between values `lag` rows apart, if they are not all 0. With
 * `curved`, of the distances from the mean of the values before and after. */
static double usual_difference(sp_pool *pool, const sp_samples *samples, size_t lag, bool curved) {
    size_t width = samples->width, step = lag * width, count = 0;
    size_t total = samples->count * width, stride = total / 10000 * width + 1;
    double *sizes = SP_NEW(pool, double, total / stride + 1);
    for (size_t i = curved ? 2 * step : step; i < total; i += stride) {
        const double *last = samples->values + i;
        double size = fabs(*(last - step) - (curved ? *last / 2 + *(last - 2 * step) / 2 : *last));
        if (size > 0 || curved)
            sizes[count++] = size;
    }
    return count ? sp_median(sizes, count) : 0;
}

double sp_noise_of(sp_pool *pool, const sp_samples *samples) {
    const double median_of_normal_noise = 0.826;
    double noise = usual_difference(pool, samples, 1, true) / median_of_normal_noise;
    noise = fmax(noise, 1e-3 * usual_difference(pool, samples, samples->count / 3 + 1, false));
    return noise > 0 ? noise : 1e-3 * fmax(fabs(samples->values[0]), 1e-100);
}

/* Near its minimum, the mean size of normal residuals grows as their mean square does over
 * sqrt(2 pi) sigma. */
double sp_smoothing_for(sp_pool *pool, const sp_samples *samples, sp_norm norm, double smoothness) {
    double smoothing = pow(smoothness, 4) * sp_total_weight(samples);
    if (norm == SP_L2)
        return smoothing;
    smoothing /= sqrt(2 * M_PI) * sp_noise_of(pool, samples);
    return norm == SP_L1 ? smoothing : smoothing / (double)sp_data_count(samples);
}
