/* More points for a graph whose steps in x change abruptly, so its interpolant does not ring. */
#ifndef SP_SERVER_FIT_CURVE_FAIR_GRADING_H
#define SP_SERVER_FIT_CURVE_FAIR_GRADING_H

#include "server/fit/samples.h"

/* The graph with points added, on its shape-preserving curve, until the steps grow gradually enough
 * for this degree. `closed` counts the first and the last step as neighbours. */
sp_samples sp_graded_graph(sp_pool *pool, const sp_samples *graph, size_t degree, bool closed);

#endif
