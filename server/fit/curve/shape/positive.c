#include "server/fit/curve/shape/positive.h"

#include <float.h>
#include <math.h>

/* Bounds the weights beside a sample that all but touches the line. */
static const double MOST_TENSION = 1e6;
/* Just under 3, so that rounding cannot push a control point below the line. */
static const double CUBIC_TENSION = 3 - 1e-12;

static double height(const sp_samples *samples, sp_floor line, size_t index, size_t c) {
    return samples->values[index * samples->width + c] -
           (line.slope * samples->u[index] + line.level);
}

size_t sp_first_below(const sp_samples *samples, sp_floor line) {
    for (size_t i = 0; i < samples->count; i++)
        for (size_t c = 0; c < samples->width; c++)
            if (height(samples, line, i, c) <
                -4 * DBL_EPSILON * (fabs(line.slope * samples->u[i]) + fabs(line.level)))
                return i;
    return SIZE_MAX;
}

/* Limits the slope at a sample to what a tension of `most` can hold above the line, and returns it
 * as the rate at which the height changes relative to itself. */
static double limit_slope(sp_chain *chain, sp_floor line, size_t index, size_t c, double most) {
    const sp_samples *samples = chain->samples;
    size_t before = sp_interval_before(samples, index), after = sp_interval_after(samples, index);
    double room = fmax(0, height(samples, line, index, c));
    double slope = after == SIZE_MAX ? chain->arriving[before * samples->width + c]
                                     : chain->leaving[after * samples->width + c];
    double rise = slope - line.slope;
    if (after != SIZE_MAX)
        rise = fmax(rise, -most * room / sp_gap(samples, after));
    if (before != SIZE_MAX)
        rise = fmin(rise, most * room / sp_gap(samples, before));
    sp_chain_set_slope(chain, index, c, rise + line.slope);
    return room > 0 ? rise / room : 0;
}

void sp_keep_above(sp_chain *chain, sp_floor line, sp_slope_rule rule, bool polynomial) {
    const sp_samples *samples = chain->samples;
    double most = polynomial ? CUBIC_TENSION : MOST_TENSION;
    sp_estimate_slopes(chain, rule, line.slope == 0 ? SP_LEVEL_BESIDE_FLATS : SP_NEVER_LEVEL);
    for (size_t i = 0; i < chain->pieces; i++)
        for (size_t c = 0; c < samples->width; c++) {
            double fall = -limit_slope(chain, line, i, c, most);
            double rise = limit_slope(chain, line, i + 1, c, most);
            double needed = 1 + sp_gap(samples, i) * fmax(0, fmax(fall, rise));
            if (!polynomial)
                chain->v[i] = chain->w[i] = fmax(chain->v[i], needed);
        }
}
