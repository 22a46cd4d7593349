#include "server/fit/curve/approximation/crowding.h"

#include <math.h>

enum {
    DEEPEST = 16,
    MOST_KNOTS = 50000,
    PATIENCE = 2 /* rounds without gain */
};

/* A knot at each site that is `kept` or that bounds a deepened interval. An interval of depth d
 * also has one at 1/2, 1/4 ... 1/2^d of its length from each end, since a shape may ask for all but
 * a corner there. */
static double *crowded_places(sp_pool *pool, const bool *kept, const int *depths, size_t intervals,
                              size_t *count) {
    double *places = NULL;
    *count = 0;
    for (size_t i = 0; i < intervals; i++) {
        if (i > 0 && (kept[i] || depths[i] || depths[i - 1]))
            SP_APPEND(pool, places, *count, (double)i);
        for (int k = depths[i]; k > 0; k--)
            SP_APPEND(pool, places, *count, (double)i + ldexp(1, -k));
        for (int k = 2; k <= depths[i]; k++)
            SP_APPEND(pool, places, *count, (double)(i + 1) - ldexp(1, -k));
    }
    return places;
}

/* Deepens the two intervals on each side of a missed row, and says if any could be. */
static bool deepen(sp_pool *pool, const sp_knot_search *search, const sp_knot_trial *trial,
                   double tolerance, int *depths) {
    const sp_samples *samples = search->samples;
    const double *errors = sp_approximant_errors(pool, samples, &trial->fitted);
    size_t intervals = search->sites.count - 1, next = 0;
    /* While knots are few, one bad place spoils all rows, so only the worst count. */
    double limit =
        trial->count < search->sites.slots ? fmax(tolerance, trial->largest / 100) : tolerance;
    bool any = false;
    for (size_t i = 0, site = 0; i < sp_data_count(samples); i++) {
        site += i > 0 && samples->u[i] != samples->u[i - 1];
        if (errors[i] <= limit)
            continue;
        for (next = SP_MAX(next, site - SP_MIN(site, 2)); next < SP_MIN(site + 2, intervals);
             next++) {
            any |= depths[next] < DEEPEST;
            depths[next] = SP_MIN(depths[next] + 2, DEEPEST);
        }
    }
    return any;
}

bool sp_crowd_knots(sp_context *cx, sp_knot_search *search, double tolerance, sp_knot_trial *best) {
    size_t intervals = search->sites.count - 1, count;
    int *depths = SP_NEW(cx->pool, int, intervals);
    bool deeper = deepen(cx->pool, search, best, tolerance, depths);
    bool *kept = SP_NEW(cx->pool, bool, intervals + 1);
    for (size_t i = 0; i < best->count; i++)
        kept[(size_t)floor(best->places[i])] = kept[(size_t)ceil(best->places[i])] = true;
    for (size_t i = 0; i < intervals && best->count == search->sites.slots; i++)
        kept[i] = true;
    search->crowded = true;
    for (int idle = 0; deeper && idle < PATIENCE;) {
        const double *places = crowded_places(cx->pool, kept, depths, intervals, &count);
        sp_knot_trial trial;
        if (count > MOST_KNOTS)
            break;
        if (!sp_try_knots(cx, search, NULL, places, count, &trial))
            return sp_forgive_failed_fit(cx);
        idle = trial.largest < 0.9 * best->largest ? 0 : idle + 1;
        deeper = deepen(cx->pool, search, &trial, tolerance, depths);
        sp_keep_trial_if(trial.largest < best->largest, best, &trial);
    }
    return true;
}
