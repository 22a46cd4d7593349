/*
 * Runs of outliers in a graph, such as years that were recorded in another unit. Each of their
 * rows predicts its neighbours, so cross-validation takes the run for a peak. But a true peak
 * rises by degrees, whereas these jump away from the other rows and jump back.
 */
#ifndef SP_SERVER_FIT_CURVE_SMOOTHING_OUTLIER_RUNS_H
#define SP_SERVER_FIT_CURVE_SMOOTHING_OUTLIER_RUNS_H

#include "protocol/base/context.h"
#include "server/fit/samples.h"

/* Sets `kept` to a graph's samples without such runs, and says which are left out. None are if they
 * would be a third of the different x or more. The rows at both ends always stay. */
bool sp_drop_outlier_runs(sp_context *cx, const sp_samples *samples, sp_samples *kept);

#endif
