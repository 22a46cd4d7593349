/* Trials of knots, and the moves of a search for free knots: equidistribution and shifting. */
#ifndef SP_SERVER_FIT_CURVE_APPROXIMATION_KNOT_SEARCH_H
#define SP_SERVER_FIT_CURVE_APPROXIMATION_KNOT_SEARCH_H

#include "server/fit/curve/approximation/approximation.h"
#include "server/fit/curve/approximation/sites.h"

/* About a tenth of a second. */
#define SP_KNOT_SEARCH_BUDGET 1.5e6

typedef struct {
    const sp_samples *samples;
    sp_approximation how;
    sp_sites sites;
    int power;     /* of the mean error by which trials are compared */
    size_t rounds; /* of parameter correction in each */
    double budget; /* of sp_approximation_work(); each trial spends some */
    bool crowded;  /* knots may stand closer than the sites, and are not spread */
} sp_knot_search;

/* A fit on some knots. It has a pool of its own, so that a long search needs little memory. */
typedef struct {
    sp_pool *pool;
    size_t count;
    double *places; /* of its knots among the sites */
    sp_approximant fitted;
    double *span_errors; /* the largest in each of the count + 1 spans */
    double largest, mean;
} sp_knot_trial;

/* A search with the usual budget. */
sp_knot_search sp_knot_search_new(sp_pool *pool, const sp_samples *samples,
                                  const sp_approximation *how);

/* Fits on knots at `count` sorted places, spread if need be. Parameter correction carries on from
 * the trial `from`, which may be NULL. */
bool sp_try_knots(sp_context *cx, sp_knot_search *search, const sp_knot_trial *from,
                  const double *places, size_t count, sp_knot_trial *trial);

/* Frees `kept` and puts `trial` in its place if `better`; else frees `trial`. Returns `better`. */
bool sp_keep_trial_if(bool better, sp_knot_trial *kept, sp_knot_trial *trial);

/* Fails, saying that the largest error stays at `reached`, and what to do about it. */
bool sp_fail_tolerance(sp_context *cx, double tolerance, double reached, const char *remedy);

/* How many spans would give each the error `aim`, judging by a trial's. */
double sp_spans_needed(const sp_knot_search *search, const sp_knot_trial *trial, double aim);

/* Tries `count` knots, placed so that the errors of `from` would come out even. */
bool sp_try_equidistributed(sp_context *cx, sp_knot_search *search, const sp_knot_trial *from,
                            size_t count, sp_knot_trial *trial);

/* Shifts knots one at a time while the mean error falls and the budget lasts, or until the largest
 * error is down to `enough`. */
bool sp_shift_knots(sp_context *cx, sp_knot_search *search, double enough, sp_knot_trial *best);

/* The rule "adaptive": writes up to segments - 1 knots where they lower the error most, and their
 * number. */
bool sp_adaptive_knots(sp_context *cx, const sp_samples *samples, const sp_approximation *how,
                       size_t segments, double *knots, size_t *count);

#endif
