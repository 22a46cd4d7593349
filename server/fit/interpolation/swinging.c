#include "server/fit/interpolation/swinging.h"

#include "protocol/base/number.h"

#include <math.h>

/* In ranges of the rows. Even at degree 7, such control points take the curve far out with them. */
static const double FAR = 200;

static size_t steepest_interval(const sp_samples *samples) {
    size_t steepest = 0;
    double most = 0;
    for (size_t i = 0; i + 1 < samples->count; i++) {
        double slope =
            fabs(samples->values[i + 1] - samples->values[i]) / (samples->u[i + 1] - samples->u[i]);
        steepest = slope > most ? i : steepest;
        most = fmax(most, slope);
    }
    return steepest;
}

static double farthest(const double *values, size_t count, size_t stride, double from) {
    double distance = 0;
    for (size_t i = 0; i < count; i++)
        distance = SP_MAX(distance, fabs(values[i * stride] - from));
    return distance;
}

void sp_note_swinging(sp_context *cx, const sp_samples *samples, const sp_curve *curve) {
    if (!samples->graph || samples->width != 1)
        return;
    size_t width = curve->dimension;
    double first = samples->values[0], range = farthest(samples->values, samples->count, 1, first);
    if (range == 0 ||
        farthest(curve->points + width - 1, curve->count, width, first) / FAR <= range)
        return;
    size_t at = steepest_interval(samples);
    sp_warn(cx,
            "the curve swings far beyond the rows, which are steepest from x = %s to %s; --method "
            "fair swings less, and auto not at all",
            sp_number_text(samples->u[at]).text, sp_number_text(samples->u[at + 1]).text);
}
