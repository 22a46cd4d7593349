/* Histograms. Series that ask for the same bins get the same ones, also across shared axes. */
#include "server/fit/chart/bins.h"

#include <math.h>

/* Of histograms that lie over each other. */
static const double OVERLAID = 0.55;

typedef struct {
    sp_value wish;
    sp_bin_edges bins;
    size_t frame;
    double *piles; /* in that frame; NULL before the first series */
} layout;

static bool has_company(const sp_chart *chart, size_t index) {
    const sp_chart_series *s = &chart->series[index];
    return (index > 0 && s[-1].frame == s->frame) ||
           (index + 1 < chart->count && s[1].frame == s->frame);
}

static double total_of(const double *counts, size_t count) {
    double total = 0;
    for (size_t i = 0; i < count; i++)
        total += counts[i];
    return total;
}

/* The stacked series of a frame have an area of 1 together. */
static double mass_of(const sp_chart *chart, const sp_chart_series *own, sp_bin_edges bins,
                      sp_pool *pool) {
    double *counts = SP_NEW(pool, double, bins.count);
    bool stacked = sp_option_on(own->source->fit, "stacked");
    for (const sp_chart_series *s = chart->series; s < chart->series + chart->count; s++)
        if (s == own ||
            (stacked && s->frame == own->frame && sp_option_on(s->source->fit, "stacked")))
            sp_count_into(bins, s, counts);
    return total_of(counts, bins.count);
}

static void add_histogram(sp_context *cx, const sp_chart *chart, size_t index, layout *l) {
    const sp_chart_series *s = &chart->series[index];
    const double *edges = l->bins.edges;
    bool stacked = sp_option_on(s->source->fit, "stacked");
    double *counts = SP_NEW(cx->pool, double, l->bins.count),
           mass =
               sp_option_on(s->source->fit, "density") ? mass_of(chart, s, l->bins, cx->pool) : 0;
    size_t outside = sp_count_into(l->bins, s, counts);
    if (outside)
        sp_warn(cx, "%zu value%s outside the bins", outside, outside == 1 ? " lies" : "s lie");
    sp_polygons bars = {0};
    for (size_t i = 0; i < l->bins.count; i++) {
        double width = s->log_places && edges[i] > 0 ? log10(edges[i + 1] / edges[i])
                                                     : edges[i + 1] - edges[i],
               base = stacked ? l->piles[i] : 0,
               top = base + (mass != 0 ? counts[i] / mass / width : counts[i]);
        l->piles[i] = stacked ? top : l->piles[i];
        sp_add_rectangle(cx->pool, s, &bars, (sp_range){edges[i], edges[i + 1]},
                         (sp_range){base, top});
    }
    sp_object object =
        sp_shapes_object(s, bars, "fill", !stacked && has_company(chart, index) ? OVERLAID : 1);
    object.report = sp_chart_report(cx->pool, "histogram", s->count);
    sp_map_set(cx->pool, &object.report, "edges",
               sp_numbers_value(cx->pool, edges, l->bins.count + 1, false));
    sp_map_set(cx->pool, &object.report, "counts",
               sp_numbers_value(cx->pool, counts, l->bins.count, false));
    sp_source_add(s->source, object);
}

bool sp_make_histograms(sp_context *cx, sp_chart *chart) {
    layout l = {0};
    for (size_t i = 0; i < chart->count; i++) {
        const sp_chart_series *s = &chart->series[chart->culprit = i];
        sp_value wish = sp_get(s->source->fit.map, "bins");
        bool anew = i == 0 || !msgpack_object_equal(wish, l.wish);
        if (!sp_may_continue(cx) || (anew && !sp_choose_bins(cx, chart, wish, 1, &l.bins)))
            return false;
        if (anew || s->frame != l.frame)
            l = (layout){wish, l.bins, s->frame, SP_NEW(cx->pool, double, l.bins.count)};
        add_histogram(cx, chart, i, &l);
    }
    return true;
}
