/* How far a coarse curve or surface deviates from its original. */
#ifndef SP_SERVER_QUERY_DETAIL_DEVIATION_H
#define SP_SERVER_QUERY_DETAIL_DEVIATION_H

#include "protocol/plot/plot.h"
#include "server/fit/samples.h"

/* The largest distance between points of equal parameter, and the root of its mean square over the
 * domain, or what the trim keeps of it. Both splines have the same type and domain. */
bool sp_measure_deviation(sp_context *cx, const sp_object *original, const sp_object *coarse,
                          sp_errors *errors);

#endif
