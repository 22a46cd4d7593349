#include "protocol/plot/autoscale.h"

#include "protocol/nurbs/bounds.h"

#include <math.h>

/* The share of the values that is left out at each end. */
static const double TAIL = 0.02;
/* exp(1/x) and x^-12 are huge on far more of their domain than that. So the range also stays within
 * so many interquartile ranges of the middle half, and so many median deviations of the median. */
static const double QUARTILE_FENCE = 4, MEDIAN_FENCE = 30;
/* A fence may still hide much of a curve that decays quickly, as 1 / (exp(x) - 1) does. So it gives
 * way to all but this share of the values, if that adds no more than so many times the range. */
static const double MOST_HIDDEN = 0.1, MOST_GROWTH = 2;
/* The room towards a pole, as a share of the range, in which the curve is seen to leave. */
static const double HEADROOM = 0.15;

/* A fence at the distance of rounding noise would mean nothing. */
static sp_range fenced(sp_range range, sp_range core, double distance) {
    if (!(distance > 1e-9 * sp_magnitude(core)))
        return range;
    return (sp_range){fmax(range.low, core.low - distance), fmin(range.high, core.high + distance)};
}

sp_range sp_robust_range(const double *values, size_t count) {
    if (count == 0)
        return (sp_range){INFINITY, -INFINITY};
    size_t left_out = (size_t)(TAIL * (double)count);
    sp_range range = {values[left_out], values[count - 1 - left_out]};
    sp_range half = {values[count / 4], values[count - 1 - count / 4]};
    double median = values[count / 2], deviation = INFINITY;
    for (size_t first = 0; first + count / 2 < count; first++)
        deviation =
            fmin(deviation, fmax(median - values[first], values[first + count / 2] - median));
    range = fenced(range, half, QUARTILE_FENCE * sp_width(half));
    range = fenced(range, (sp_range){median, median}, MEDIAN_FENCE * deviation);
    size_t hidden = (size_t)(MOST_HIDDEN * (double)count);
    double room = MOST_GROWTH * sp_width(range);
    const double ends[] = {values[hidden], values[count - 1 - hidden]};
    for (size_t end = 0; end < 2; end++)
        if (ends[end] > range.low - room && ends[end] < range.high + room)
            sp_range_include(&range, ends[end]);
    return range;
}

/* The robust range is a mere tail if the pole's own power law, continued across the whole domain,
 * would still exceed it. */
void sp_include_flank(sp_autoscale *facts, const double values[3]) {
    static const double distances[] = SP_FLANK_DISTANCES(false);
    double level = sp_middle(facts->robust);
    double near = fabs(values[0] - level), further = fabs(values[1] - level);
    if (near > further && near * pow(further / near, -log2(distances[0])) > sp_width(facts->robust))
        sp_range_include(&facts->features, values[2]);
}

sp_range sp_autoscale_range(const sp_autoscale *facts) {
    sp_range range = {fmin(facts->robust.low, facts->features.low),
                      fmax(facts->robust.high, facts->features.high)};
    range.low = facts->poles[0] ? range.low : fmin(range.low, facts->extent.low);
    range.high = facts->poles[1] ? range.high : fmax(range.high, facts->extent.high);
    double height = sp_width(range), size = sp_magnitude(range);
    double room = HEADROOM * (height > 1e-12 * size ? height : size > 0 ? size : 1);
    return (sp_range){fmin(range.low, fmax(range.low - room, facts->extent.low)),
                      fmax(range.high, fmin(range.high + room, facts->extent.high))};
}
