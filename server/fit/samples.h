/* What a fit method is given: values at parameter values, with nothing missing. */
#ifndef SP_SERVER_FIT_SAMPLES_H
#define SP_SERVER_FIT_SAMPLES_H

#include "protocol/base/context.h"
#include "protocol/nurbs/curve.h"

typedef struct {
    size_t count;
    size_t width; /* values a sample: 1 for a graph, 2 or 3 for a path, any number for a grid */
    bool graph;   /* the parameter is x, and the value is y */
    /* The curve must join itself smoothly. The last sample is then a copy of the first, one period
     * on: it marks the seam and is no datum, so an approximation leaves it out of its sums. */
    bool closed;
    bool fixed_u; /* the parameter values are the user's, or a surface's: no method may move them */
    double *u;    /* never decreasing; strictly increasing for a method that interpolates */
    double *values;  /* `count` rows of `width` */
    double *weights; /* positive, or NULL if all are 1 */
    /* Where each sample stood in the user's data; read through sp_sample_row(). */
    const size_t *rows;
    size_t first_row;
    size_t series_count; /* the rows of the whole series, of which these may be a piece; or 0 */
} sp_samples;

/* The 0-based row of the user's data that a sample came from. */
size_t sp_sample_row(const sp_samples *samples, size_t index);

/* The samples with one for each parameter value: the weighted mean, with the sum of the weights.
 * Shares the arrays of the original if no value repeats. */
sp_samples sp_samples_merged(sp_pool *pool, const sp_samples *samples);

/* How many different parameter values there are. */
size_t sp_samples_distinct(const sp_samples *samples);

typedef struct {
    double largest, rms;
} sp_errors;

/* The distances between the samples and a curve at their parameter values. The curve has the
 * samples' width, or is a graph of it with x in front. */
sp_errors sp_samples_errors(sp_pool *pool, const sp_samples *samples, const sp_curve *curve);

/* The same, and in the same pass the root of the sum of weight * distance^2. */
sp_errors sp_samples_residuals(sp_pool *pool, const sp_samples *samples, const sp_curve *curve,
                               double *norm);

#endif
