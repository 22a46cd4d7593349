/* Statistics of a sorted sample, and its kernel density estimate. */
#ifndef SP_SERVER_FIT_CHART_SAMPLE_H
#define SP_SERVER_FIT_CHART_SAMPLE_H

#include "protocol/base/context.h"
#include "protocol/nurbs/curve.h"

typedef struct {
    double *values; /* rising */
    size_t count;   /* at least 1 */
} sp_sorted_values;

/* A sorted copy of the values, or of their log10. */
sp_sorted_values sp_sorted_copy(sp_pool *pool, const double *values, size_t count, bool logarithms);

/* Linear between the order statistics, as numpy and R have it. */
double sp_quantile(sp_sorted_values sample, double share);

/* Scott's rule for a Gaussian kernel; 0 if the values are all the same. */
double sp_scott_bandwidth(sp_sorted_values sample);

/* The estimate over a range, as a cubic graph within about 1e-4 of its peak. Mass that would pass a
 * finite end of `bounds` is reflected there. Fails if the bandwidth is too narrow for the range. */
bool sp_kernel_density(sp_context *cx, sp_sorted_values sample, double bandwidth, sp_range bounds,
                       sp_range over, sp_curve *curve);

#endif
