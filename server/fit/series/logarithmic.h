/* Fit options are in data units, but on a logarithmic axis the fit is made to log10 of the data. */
#ifndef SP_SERVER_FIT_SERIES_LOGARITHMIC_H
#define SP_SERVER_FIT_SERIES_LOGARITHMIC_H

#include "protocol/options/options.h"
#include "server/fit/samples.h"

/* Rewrites the options "shape" and "above" of a series to bound the logarithms as they would bound
 * the data, or refuses where they cannot. `log` has an entry for each of three axes. */
bool sp_bound_logarithms(sp_context *cx, const bool *log, bool graph, sp_options *options);

/* Replaces an option's list of knots by their log10. */
bool sp_take_logarithms_of(sp_context *cx, const char *option, sp_options *options);

/* The options with their "tangents" turned into those of the samples, which are logarithms. */
sp_options sp_with_logarithmic_tangents(sp_pool *pool, const bool *log, const sp_samples *samples,
                                        sp_options options);

#endif
