#include "server/fit/curve/shape/monotone.h"

#include <math.h>

/* Bounds the weights: beside a nearly flat interval they would otherwise grow without limit. */
static const double STEEPEST_RATIO = 1e6;

static double gentler_chord(const sp_samples *samples, size_t index, size_t c) {
    size_t before = sp_interval_before(samples, index), after = sp_interval_after(samples, index);
    return fmin(before == SIZE_MAX ? INFINITY : fabs(sp_chord(samples, before, c)),
                after == SIZE_MAX ? INFINITY : fabs(sp_chord(samples, after, c)));
}

static void limit(double *slope, double most) {
    *slope = copysign(fmin(fabs(*slope), most), *slope);
}

void sp_keep_monotone(sp_chain *chain, sp_slope_rule rule, bool polynomial) {
    const sp_samples *samples = chain->samples;
    double ratio = polynomial ? 2 : STEEPEST_RATIO;
    sp_estimate_slopes(chain, rule, SP_LEVEL_AT_TURNS);
    for (size_t i = 0; i < chain->pieces; i++)
        for (size_t c = 0, at = i * samples->width; c < samples->width; c++, at++) {
            double chord = sp_chord(samples, i, c);
            limit(&chain->leaving[at], ratio * gentler_chord(samples, i, c));
            limit(&chain->arriving[at], ratio * gentler_chord(samples, i + 1, c));
            if (chord != 0 && !polynomial)
                chain->v[i] = chain->w[i] =
                    fmax(chain->v[i], (chain->leaving[at] + chain->arriving[at]) / chord);
        }
}

size_t sp_first_turn(const sp_samples *samples) {
    size_t first = samples->count;
    for (size_t c = 0; c < samples->width; c++) {
        bool rose = false, fell = false;
        for (size_t i = 1; i < first; i++) {
            rose |= sp_chord(samples, i - 1, c) > 0;
            fell |= sp_chord(samples, i - 1, c) < 0;
            first = rose && fell ? i : first;
        }
    }
    return first < samples->count ? first : 0;
}

sp_curve sp_monotone_curve(sp_pool *pool, const sp_samples *samples, sp_options options) {
    sp_pool *scratch = sp_pool_child(pool);
    sp_chain chain = sp_chain_new(scratch, samples);
    sp_keep_monotone(&chain, sp_slope_rule_of(options, true), sp_option_on(options, "polynomial"));
    sp_curve curve = sp_chain_curve(pool, &chain);
    sp_pool_free(scratch);
    return curve;
}
