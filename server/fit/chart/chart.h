/*
 * Bars and distributions: "samples" whose style is worked out from the rows. The series of one
 * style on one x axis are made together, since they share bins, stand side by side or lie on each
 * other.
 */
#ifndef SP_SERVER_FIT_CHART_CHART_H
#define SP_SERVER_FIT_CHART_CHART_H

#include "server/fit/source.h"

/* The style of an object that is a chart, as it was sent; NULL for any other. */
const char *sp_chart_style(sp_pool *pool, sp_value object);

/* The keys of such an object, besides the common ones. */
#define SP_CHART_KEYS "x|y|u|v|weights|yerr|yminus|yplus"

/* Adds the primitives of sources that have one style. Those with the same number in `frames` follow
 * each other, and stand on the same axes. After a failure, `culprit` is the index of the source at
 * fault. */
bool sp_fit_charts(sp_context *cx, const sp_source *sources, const size_t *frames, size_t count,
                   size_t *culprit);

#endif
