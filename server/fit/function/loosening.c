#include "server/fit/function/loosening.h"

#include "server/fit/function/placement.h"

/* More spans than this hold only detail that is far below a pixel. */
static const double MOST_SPANS = 60000;
static const double LOOSEST = SP_VISIBLE / SP_VIEW_TOLERANCE / 2;

double sp_spans_needed_by(const sp_norm *norm, const sp_trace *trace) {
    double spans = 0;
    for (size_t i = 0; i < trace->count; i++)
        spans += sp_spans_for(norm, &trace->panels[i]);
    return spans;
}

/* What is left of the spans that a panel needs, under a cap on the spans for each unit of width. */
static double capped(double spans, const sp_panel *panel, double cap, double least_share) {
    return fmin(spans, fmax(cap * sp_width(panel->range), least_share * spans));
}

double sp_loosen_crowded_panels(sp_pool *pool, const sp_norm *norm, sp_trace *trace,
                                sp_ranges *loosened) {
    double *spans = SP_NEW(pool, double, trace->count), total = 0, loosest = 1;
    double order = (double)norm->degree + 1, least_share = pow(LOOSEST, -1 / order);
    double domain = sp_width(norm->f->domain), cap = INFINITY;
    *loosened = (sp_ranges){0};
    for (size_t i = 0; i < trace->count; i++)
        total += spans[i] = sp_spans_for(norm, &trace->panels[i]);
    /* At the lowest cap, a stretch with fewer spans than cells keeps its tolerance. */
    for (double per_domain = 1e3 * MOST_SPANS; total > MOST_SPANS && per_domain > SP_CELLS;
         per_domain *= 0.8) {
        cap = per_domain / domain;
        total = 0;
        for (size_t i = 0; i < trace->count; i++)
            total += capped(spans[i], &trace->panels[i], cap, least_share);
    }
    for (size_t i = 0; i < trace->count; i++) {
        sp_panel *panel = &trace->panels[i];
        double factor = pow(spans[i] / capped(spans[i], panel, cap, least_share), order);
        if (!(factor > 1))
            continue;
        panel->looseness = factor - 1;
        loosest = fmax(loosest, factor);
        sp_append_range(pool, loosened, panel->range);
    }
    *loosened = sp_ranges_bridged(pool, *loosened, domain / SP_CELLS);
    return loosest;
}
