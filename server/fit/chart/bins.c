#include "server/fit/chart/bins.h"

#include "protocol/base/number.h"
#include "protocol/options/charts.h"
#include "server/fit/chart/sample.h"

#include <math.h>

enum {
    /* Automatic bins stay a few pixels wide. */
    MOST_CHOSEN_BINS = 200,
    /* The quartiles of this many values are good enough for a width. */
    MOST_LOOKED_AT = 20011
};

typedef struct {
    sp_range extent, along; /* in data units, and along the axis */
    bool log, whole;
    double rows; /* of the average series */
} survey;

static survey survey_of(const sp_chart *chart) {
    survey v = {{INFINITY, -INFINITY}, .log = chart->series->log_places};
    v.whole = !v.log;
    for (const sp_chart_series *s = chart->series; s < chart->series + chart->count; s++) {
        for (size_t row = 0; row < s->count; row++) {
            v.extent =
                (sp_range){SP_MIN(v.extent.low, s->y[row]), SP_MAX(v.extent.high, s->y[row])};
            v.whole = v.whole && s->y[row] == floor(s->y[row]);
        }
        v.rows += (double)s->count / (double)chart->count;
    }
    v.along = v.log ? (sp_range){log10(v.extent.low), log10(v.extent.high)} : v.extent;
    return v;
}

/* The narrowest of the series' widths by the rule of Freedman and Diaconis; infinite if all are 0.
 */
static double width_by_quartiles(sp_pool *pool, const sp_chart *chart, bool log,
                                 size_t dimensions) {
    double narrowest = INFINITY;
    for (const sp_chart_series *s = chart->series; s < chart->series + chart->count; s++) {
        size_t count = SP_MIN(s->count, (size_t)MOST_LOOKED_AT);
        double *some = SP_NEW(pool, double, count);
        for (size_t i = 0; i < count; i++)
            some[i] = s->y[i * s->count / count];
        sp_sorted_values sample = sp_sorted_copy(pool, some, count, log);
        double width = 2 * (sp_quantile(sample, 0.75) - sp_quantile(sample, 0.25)) /
                       pow((double)s->count, 1 / (2 + (double)dimensions));
        narrowest = width > 0 ? fmin(narrowest, width) : narrowest;
    }
    return narrowest;
}

/* The finer of that rule and Sturges's, as numpy has it, rounded to 1, 2 or 5 times a power of ten.
 */
static double suitable_width(sp_pool *pool, const sp_chart *chart, const survey *v,
                             size_t dimensions) {
    double span = sp_width(v->along),
           width = fmax(span / MOST_CHOSEN_BINS,
                        fmin(span / (log2(v->rows) + 1),
                             width_by_quartiles(pool, chart, v->log, dimensions)));
    const double finest = 1e-12;
    width = span > 0             ? fmax(width, finest * fabs(v->along.low))
            : v->whole || v->log ? 1
                                 : fabs(v->along.low) / 10;
    double decade = pow(10, floor(log10(width))), digits = width / decade;
    width = decade * (digits < sqrt(2) ? 1 : digits < sqrt(10) ? 2 : digits < sqrt(50) ? 5 : 10);
    return v->whole ? fmax(1, width) : width;
}

/* A multiple of a decimal width as the user would write it, so that 0.3 lies in the bin from 0.3.
 */
static double multiple(double count, double width) {
    double inverse = round(1 / width);
    return width < 1 && fabs(inverse * width - 1) < 1e-14 ? count / inverse : count * width;
}

/* Whole numbers lie inside bins of a whole width, and never on an edge. */
static bool bins_of_width(sp_context *cx, const survey *v, double width, sp_bin_edges *bins) {
    double shift = v->whole && width == floor(width) ? 0.5 : 0,
           first = floor((v->along.low + shift) / width),
           count = fmax(1, ceil((v->along.high + shift) / width) - first);
    if (!(count <= SP_MOST_BINS))
        return sp_fail(cx, SP_USAGE, "bins of width %s would be %.3g, and a histogram may have %d",
                       sp_number_text(width).text, count, SP_MOST_BINS);
    *bins = (sp_bin_edges){SP_NEW(cx->pool, double, (size_t)count + 1), (size_t)count};
    for (size_t i = 0; i <= bins->count; i++)
        bins->edges[i] = multiple(first + (double)i, width) - shift;
    return true;
}

static sp_bin_edges even_bins(sp_pool *pool, sp_range range, size_t count) {
    sp_bin_edges bins = {SP_NEW(pool, double, count + 1), count};
    range = sp_width(range) > 0 ? range : (sp_range){range.low - 0.5, range.high + 0.5};
    for (size_t i = 0; i <= count; i++)
        bins.edges[i] =
            i == count ? range.high : range.low + (double)i * (sp_width(range) / (double)count);
    return bins;
}

bool sp_choose_bins(sp_context *cx, const sp_chart *chart, sp_value wish, size_t dimensions,
                    sp_bin_edges *bins) {
    if (sp_is_list(wish)) {
        *bins = (sp_bin_edges){SP_NEW(cx->pool, double, sp_length(wish)), sp_length(wish) - 1};
        for (size_t i = 0; i <= bins->count; i++)
            bins->edges[i] = sp_number_of(sp_item(wish, i));
        return true;
    }
    survey v = survey_of(chart);
    if (sp_is_number(wish))
        *bins = even_bins(cx->pool, v.along, (size_t)sp_number_of(wish));
    else if (!bins_of_width(cx, &v,
                            sp_is_map(wish) ? sp_number_of(sp_get(wish, "width"))
                                            : suitable_width(cx->pool, chart, &v, dimensions),
                            bins))
        return false;
    for (size_t i = 0; i <= bins->count && v.log; i++)
        bins->edges[i] = pow(10, bins->edges[i]);
    bins->edges[0] = fmin(bins->edges[0], v.extent.low);
    bins->edges[bins->count] = fmax(bins->edges[bins->count], v.extent.high);
    for (size_t i = 0; i < bins->count; i++)
        if (!(bins->edges[i] < bins->edges[i + 1]))
            return sp_fail(cx, SP_INVALID,
                           "the values lie too close together for these bins; give fewer --bins");
    return true;
}

/* Where bins are even, the first guess is nearly always right. */
size_t sp_bin_of(sp_bin_edges bins, double value) {
    double guess =
        (value - bins.edges[0]) / (bins.edges[bins.count] - bins.edges[0]) * (double)bins.count;
    size_t bin = guess < (double)bins.count ? (size_t)guess : bins.count - 1;
    return value >= bins.edges[bin] && value < bins.edges[bin + 1]
               ? bin
               : sp_count_up_to(bins.edges, bins.count, value) - 1;
}

size_t sp_count_into(sp_bin_edges bins, const sp_chart_series *series, double *counts) {
    size_t outside = 0;
    for (size_t row = 0; row < series->count; row++)
        if (series->y[row] < bins.edges[0] || series->y[row] > bins.edges[bins.count])
            outside++;
        else
            counts[sp_bin_of(bins, series->y[row])] += series->weights ? series->weights[row] : 1;
    return outside;
}
