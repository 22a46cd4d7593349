/* Parameter values for the points of a path (Heidrich 1995, chapter 4). */
#ifndef SP_SERVER_FIT_SERIES_PARAMETERIZE_H
#define SP_SERVER_FIT_SERIES_PARAMETERIZE_H

#include "protocol/options/options.h"
#include "server/fit/samples.h"

/* The options that choose the parameter values. */
#define SP_PARAMETER_OPTIONS "param|exponent|param_k|metric"

/* Refuses any of those options that the others would leave without effect. */
bool sp_check_parameterization(sp_context *cx, sp_options options);

/* Values from 0 to 1 for the samples' points, by those options. A point that repeats the one
 * before it, to rounding, repeats its value too, so that merging drops it. */
double *sp_parameterize(sp_pool *pool, const sp_samples *samples, sp_options options,
                        bool approximating);

#endif
