#include "server/fit/chart/bins.h"

#include "protocol/base/iso_date.h"
#include "protocol/base/number.h"
#include "protocol/options/charts.h"
#include "protocol/plot/view.h"
#include "server/fit/chart/sample.h"

#include <math.h>

static const double MONTH = 30.436875 * SP_DAY;

enum {
    /* Automatic bins stay a few pixels wide. */
    MOST_CHOSEN_BINS = 200,
    /* The quartiles of this many values are good enough for a width. */
    MOST_LOOKED_AT = 20011
};

typedef struct {
    sp_range extent, along; /* in data units, and along the axis */
    bool log, whole, dates;
    double rows; /* of the average series */
} survey;

/* `window` limits the extent where it has ends. */
static survey survey_of(const sp_chart *chart, sp_range window) {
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
    sp_range seen = {fmax(v.extent.low, window.low), fmin(v.extent.high, window.high)};
    v.extent = seen.low < seen.high ? seen : v.extent;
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

static double nearest_period(double width) {
    const double periods[] = {1,     5,         15,        60,         300,        900,
                              3600,  3 * 3600,  6 * 3600,  SP_DAY,     2 * SP_DAY, 7 * SP_DAY,
                              MONTH, 3 * MONTH, 6 * MONTH, 12 * MONTH, 24 * MONTH, 60 * MONTH};
    size_t i = 0;
    while (i < SP_COUNT(periods) && width > 1.7 * periods[i])
        i++;
    return i < SP_COUNT(periods) ? periods[i] : 120 * MONTH * round(width / (120 * MONTH));
}

/* Whether the bins are months or longer, within the years that have four digits. */
static bool fits_calendar(const survey *v, double width) {
    return width >= MONTH && v->extent.low > -900 * 12 * MONTH &&
           v->extent.high < 6000 * 12 * MONTH;
}

/* Months are counted from the year 0. */
static double start_of_month(int month) {
    double seconds = 0;
    sp_day_seconds(month / 12, month % 12 + 1, 1, &seconds);
    return seconds;
}

static sp_bin_edges bins_of_months(sp_pool *pool, sp_range extent, int step) {
    sp_bin_edges bins = {0};
    int month = (1970 * 12 + (int)floor(extent.low / MONTH) - 1) / step * step;
    while (start_of_month(month + step) <= extent.low)
        month += step;
    for (; bins.count < 2 || bins.edges[bins.count - 1] <= extent.high; month += step)
        SP_APPEND(pool, bins.edges, bins.count, start_of_month(month));
    bins.count--;
    return bins;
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
    if (v->dates && span > 0 && width >= 1)
        return nearest_period(width);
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
    sp_options options = chart->series->source->plot->options;
    size_t axis = chart->series->horizontal;
    survey v = survey_of(chart, dimensions == 1 ? sp_axis_given_range(options, axis)
                                                : (sp_range){NAN, NAN});
    v.dates = dimensions == 1 && !v.log && sp_axis_is_date(options, axis);
    v.whole &= !v.dates;
    double width = sp_is_map(wish)   ? sp_number_of(sp_get(wish, "width"))
                   : sp_is_nil(wish) ? suitable_width(cx->pool, chart, &v, dimensions)
                                     : 0;
    if (sp_is_number(wish))
        *bins = even_bins(cx->pool, v.along, (size_t)sp_number_of(wish));
    else if (sp_is_nil(wish) && v.dates && fits_calendar(&v, width))
        *bins = bins_of_months(cx->pool, v.extent, (int)lround(width / MONTH));
    else if (!bins_of_width(cx, &v, width, bins))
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
