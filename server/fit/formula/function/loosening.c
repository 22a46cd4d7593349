#include "server/fit/formula/function/loosening.h"

#include "server/fit/formula/function/placement.h"

/* More spans than this hold only detail that is far below a pixel. */
static const double MOST_SPANS = 60000;
static const double LOOSEST = SP_VISIBLE / SP_VIEW_TOLERANCE / 2;

double sp_spans_needed_by(const sp_spline_target *target, const sp_piecewise *piecewise) {
    double spans = 0;
    for (size_t i = 0; i < piecewise->count; i++)
        spans += sp_spans_for(target, &piecewise->polys[i]);
    return spans;
}

/* What is left of the spans that a polynomial needs, under a cap on the spans for each unit of
 * width. */
static double capped(double spans, const sp_polynomial *poly, double cap, double least_share) {
    return fmin(spans, fmax(cap * sp_width(poly->range), least_share * spans));
}

double sp_loosen_crowded_polys(sp_pool *pool, const sp_spline_target *target,
                               sp_piecewise *piecewise, sp_ranges *loosened) {
    double *spans = SP_NEW(pool, double, piecewise->count), total = 0, loosest = 1;
    double order = (double)target->degree + 1, least_share = pow(LOOSEST, -1 / order);
    double domain = sp_width(target->f->domain), cap = INFINITY;
    *loosened = (sp_ranges){0};
    for (size_t i = 0; i < piecewise->count; i++)
        total += spans[i] = sp_spans_for(target, &piecewise->polys[i]);
    /* At the lowest cap, a stretch with fewer spans than cells keeps its tolerance. */
    for (double per_domain = 1e3 * MOST_SPANS; total > MOST_SPANS && per_domain > SP_CELLS;
         per_domain *= 0.8) {
        cap = per_domain / domain;
        total = 0;
        for (size_t i = 0; i < piecewise->count; i++)
            total += capped(spans[i], &piecewise->polys[i], cap, least_share);
    }
    for (size_t i = 0; i < piecewise->count; i++) {
        sp_polynomial *poly = &piecewise->polys[i];
        double factor = pow(spans[i] / capped(spans[i], poly, cap, least_share), order);
        if (!(factor > 1))
            continue;
        poly->looseness = factor - 1;
        loosest = fmax(loosest, factor);
        sp_append_range(pool, loosened, poly->range);
    }
    *loosened = sp_ranges_bridged(pool, *loosened, domain / SP_CELLS);
    return loosest;
}
