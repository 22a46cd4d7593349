/* A limit on the spans of a fit at the default tolerance, which gives way only where they crowd. */
#ifndef SP_SERVER_FIT_FUNCTION_LOOSENING_H
#define SP_SERVER_FIT_FUNCTION_LOOSENING_H

#include "server/fit/function/cover.h"
#include "server/fit/function/projection.h"

/* About how many spans the trace needs. */
double sp_spans_needed_by(const sp_norm *norm, const sp_trace *trace);

/* If those are very many, loosens the panels that need the most for their width, though never
 * visibly. Lists those, and returns the largest factor by which a tolerance grew. */
double sp_loosen_crowded_panels(sp_pool *pool, const sp_norm *norm, sp_trace *trace,
                                sp_ranges *loosened);

#endif
