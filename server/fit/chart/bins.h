/* The bins of histograms. */
#ifndef SP_SERVER_FIT_CHART_BINS_H
#define SP_SERVER_FIT_CHART_BINS_H

#include "server/fit/chart/series.h"

typedef struct {
    double *edges; /* rising; one more than `count` */
    size_t count;
} sp_bin_edges;

/* The bins that the option "bins" asks for, or if that is nil, ones that suit all of the chart's
 * series in a histogram of so many dimensions. */
bool sp_choose_bins(sp_context *cx, const sp_chart *chart, sp_value wish, size_t dimensions,
                    sp_bin_edges *bins);

/* The bin of a value between the outer edges. */
size_t sp_bin_of(sp_bin_edges bins, double value);

/* Adds each row's weight to its bin, which holds its lower edge; the last holds both. Returns how
 * many rows lie in none. */
size_t sp_count_into(sp_bin_edges bins, const sp_chart_series *series, double *counts);

#endif
