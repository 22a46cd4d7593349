/* A scatter counted into cells, as a matrix of heights in the style cells. */
#include "server/fit/chart/bins.h"
#include "server/fit/surface/gridded.h"
#include "server/fit/surface/lines.h"

#include <math.h>

enum {
    /* Drivers blend more cells than this. */
    MOST_CELLS = 250000
};

/* Cells are drawn around their centres, so they must be even, and two at least. */
static bool choose_cells(sp_context *cx, const sp_chart *chart, size_t axis, sp_bin_edges *bins) {
    sp_chart along = {sp_copy(cx->pool, chart->series, chart->count, sizeof *chart->series),
                      chart->count, 0};
    sp_value wish = sp_get(chart->series->source->fit.map, "bins");
    if (sp_is_list(wish))
        return sp_fail(cx, SP_USAGE,
                       "--style histogram2d takes a number of --bins or their width, and no edges");
    for (sp_chart_series *s = along.series; s < along.series + along.count; s++) {
        s->y = axis ? s->y : s->x;
        s->log_places = axis ? s->log_heights : s->log_places;
    }
    return sp_choose_bins(cx, &along, wish, 2, bins) &&
           (bins->count > 1 || sp_choose_bins(cx, &along, sp_count(2), 2, bins));
}

static double *centres_of(sp_pool *pool, sp_bin_edges bins, bool log) {
    double *centres = SP_NEW(pool, double, bins.count);
    for (size_t i = 0; i < bins.count; i++)
        centres[i] = log ? (log10(bins.edges[i]) + log10(bins.edges[i + 1])) / 2
                         : (bins.edges[i] + bins.edges[i + 1]) / 2;
    return centres;
}

static bool add_cells(sp_context *cx, const sp_chart_series *s, const sp_bin_edges bins[2],
                      double *counts) {
    sp_source source = *s->source;
    size_t cells = bins[0].count * bins[1].count;
    sp_value report = sp_chart_report(cx->pool, "histogram2d", s->count), rows = sp_list();
    for (size_t i = 0; i < bins[0].count; i++)
        sp_list_add(cx->pool, &rows,
                    sp_numbers_value(cx->pool, counts + i * bins[1].count, bins[1].count, false));
    sp_map_set(cx->pool, &report, "edges",
               SP_LIST(cx->pool,
                       sp_numbers_value(cx->pool, bins[0].edges, bins[0].count + 1, false),
                       sp_numbers_value(cx->pool, bins[1].edges, bins[1].count + 1, false)));
    sp_map_set(cx->pool, &report, "counts", rows);
    /* On a logarithmic scale, an empty cell is a hole. */
    for (size_t i = 0; i < cells && sp_option_on(source.plot->options, "logz"); i++)
        counts[i] = counts[i] > 0 ? log10(counts[i]) : NAN;
    source.fit = (sp_options){0};
    sp_options_set(cx->pool, &source.fit, "method", sp_str("linear"));
    sp_options_set(cx->pool, &source.style, "style", sp_str("cells"));
    sp_grid grid = {.width = 1,
                    .count = {bins[0].count, bins[1].count},
                    .values = counts,
                    .at = {centres_of(cx->pool, bins[0], s->log_places),
                           centres_of(cx->pool, bins[1], s->log_heights)}};
    if (!sp_add_grid(cx, &source, grid, ""))
        return false;
    if (source.plot->count)
        source.plot->objects[0].report = report;
    return true;
}

bool sp_make_histograms2d(sp_context *cx, sp_chart *chart) {
    sp_bin_edges bins[2];
    double **counts = SP_NEW(cx->pool, double *, chart->count), most = 0;
    if (!choose_cells(cx, chart, 0, &bins[0]) || !choose_cells(cx, chart, 1, &bins[1]))
        return false;
    if (bins[0].count * bins[1].count > MOST_CELLS)
        return sp_fail(cx, SP_USAGE, "%zu by %zu cells are more than %d; give fewer --bins",
                       bins[0].count, bins[1].count, MOST_CELLS);
    for (size_t i = 0; i < chart->count; i++) {
        const sp_chart_series *s = &chart->series[chart->culprit = i];
        if (i > 0 && s->frame == s[-1].frame)
            return sp_fail(cx, SP_USAGE,
                           "one histogram2d would hide the other; choose one -y, and --facet in "
                           "place of --by");
        counts[i] = SP_NEW(cx->pool, double, bins[0].count *bins[1].count);
        for (size_t row = 0; row < s->count; row++) {
            double *cell = &counts[i][sp_bin_of(bins[0], s->x[row]) * bins[1].count +
                                      sp_bin_of(bins[1], s->y[row])];
            *cell += s->weights ? s->weights[row] : 1;
            most = SP_MAX(most, *cell);
        }
    }
    for (size_t i = 0; i < chart->count; i++) {
        sp_options *options = &chart->series[i].source->plot->options;
        double least = sp_option_on(*options, "logz") ? 1 : 0;
        if (chart->count > 1 && most > least && !sp_option_given(*options, "color_range"))
            sp_options_set(cx->pool, options, "color_range",
                           SP_LIST(cx->pool, sp_real(least), sp_real(most)));
        if (!sp_option_given(*options, "zlabel"))
            sp_options_set(cx->pool, options, "zlabel", sp_str("Count"));
        if (!add_cells(cx, &chart->series[chart->culprit = i], bins, counts[i]))
            return false;
    }
    return true;
}
