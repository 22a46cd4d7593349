#include "server/fit/curve/shape/slopes.h"

#include <math.h>

static bool same_sign(double a, double b) {
    return (a > 0 && b > 0) || (a < 0 && b < 0);
}

static double chord_length(const sp_samples *samples, size_t interval) {
    double length = samples->graph;
    for (size_t c = 0; c < samples->width; c++)
        length = hypot(length, sp_chord(samples, interval, c));
    return length * sp_gap(samples, interval);
}

/* The weight of the chord `before` in the mean. */
static double share_of(const sp_samples *samples, size_t before, size_t after, sp_slope_rule rule) {
    double (*size)(const sp_samples *, size_t) = rule == SP_BY_DISTANCE ? chord_length : sp_gap;
    double both = size(samples, before) + size(samples, after);
    return both > 0 ? size(samples, after) / both : 0.5;
}

static double mean_slope(double before, double after, double share, sp_slope_rule rule,
                         sp_levelling levelling) {
    bool linear = rule == SP_ARITHMETIC || rule == SP_BY_DISTANCE;
    if (before == after)
        return after;
    if (!same_sign(before, after) && (!linear || levelling == SP_LEVEL_AT_TURNS))
        return 0;
    if ((before == 0 || after == 0) && levelling != SP_NEVER_LEVEL)
        return 0;
    if (linear)
        return share * before + (1 - share) * after;
    if (rule == SP_HARMONIC)
        return 1 / (share / before + (1 - share) / after);
    return copysign(pow(fabs(before), share) * pow(fabs(after), 1 - share), after);
}

static double end_slope(const sp_samples *samples, size_t outer, size_t inner, size_t c,
                        sp_levelling levelling) {
    double chord = sp_chord(samples, outer, c);
    double share = share_of(samples, inner, outer, SP_ARITHMETIC);
    double slope = chord + (chord - sp_chord(samples, inner, c)) * share;
    if (levelling == SP_NEVER_LEVEL)
        return slope;
    return same_sign(slope, chord) ? copysign(fmin(fabs(slope), 3 * fabs(chord)), chord) : 0;
}

void sp_estimate_slopes(sp_chain *chain, sp_slope_rule rule, sp_levelling levelling) {
    const sp_samples *samples = chain->samples;
    size_t last = chain->pieces, inward = last > 1;
    for (size_t i = !samples->closed; i < last; i++) {
        size_t before = sp_interval_before(samples, i);
        double share = share_of(samples, before, i, rule);
        for (size_t c = 0; c < samples->width; c++)
            sp_chain_set_slope(chain, i, c,
                               mean_slope(sp_chord(samples, before, c), sp_chord(samples, i, c),
                                          share, rule, levelling));
    }
    for (size_t c = 0; c < samples->width && !samples->closed; c++) {
        sp_chain_set_slope(chain, 0, c, end_slope(samples, 0, inward, c, levelling));
        sp_chain_set_slope(chain, last, c,
                           end_slope(samples, last - 1, last - 1 - inward, c, levelling));
    }
}

sp_slope_rule sp_slope_rule_of(sp_options options, bool monotone) {
    if (sp_option_given(options, "slopes"))
        return (sp_slope_rule)sp_option_choice(options, "slopes");
    return monotone && !sp_option_on(options, "polynomial") ? SP_GEOMETRIC : SP_ARITHMETIC;
}
