#include "server/fit/curve/smoothing/scan.h"

#include <math.h>

static bool score_of(sp_context *cx, const sp_validation *v, double smoothness, double *score,
                     bool *last) {
    sp_pool *outer = sp_scratch_begin(cx);
    bool scored = v->score(cx, v->data, smoothness, score, last);
    sp_scratch_end(cx, outer);
    return scored;
}

/* The score may have several minima, so the whole range is scanned. */
bool sp_best_smoothness(sp_context *cx, const sp_validation *v, double *best) {
    double least = INFINITY, score, smoothness = SP_SMOOTHEST, step = v->step;
    bool last = false, falling = true;
    for (*best = smoothness; !last && smoothness > 1e-12; smoothness /= step) {
        if (!score_of(cx, v, smoothness, &score, &last))
            return false;
        sp_report_progress(cx, log(SP_SMOOTHEST / smoothness) / log(SP_SMOOTHEST / 1e-5));
        falling = score < least * (falling ? 1 : 1 - v->preference);
        if (falling) {
            least = score;
            *best = smoothness;
        }
    }
    double roughest = smoothness * step;
    for (int round = 0; round < v->refinements; round++) {
        step = sqrt(step);
        const double sides[] = {fmin(*best * step, SP_SMOOTHEST), fmax(*best / step, roughest)};
        for (size_t i = 0; i < SP_COUNT(sides); i++) {
            if (!score_of(cx, v, sides[i], &score, &last))
                return false;
            if (score < least) {
                least = score;
                *best = sides[i];
                break;
            }
        }
    }
    return true;
}
