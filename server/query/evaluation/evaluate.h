/*
 * Values, derivatives and curvature of a stored plot. evaluate.c groups its objects by series, and
 * curves.c or surfaces.c fills the table.
 */
#ifndef SP_SERVER_QUERY_EVALUATION_EVALUATE_H
#define SP_SERVER_QUERY_EVALUATION_EVALUATE_H

#include "protocol/plot/plot.h"

/* The plot's surfaces, or if it has none its curves, at the places that the evaluation options
 * name, as {"columns", "rows"} in data units. A place outside a series, or in one of its gaps,
 * gives NaN and a warning. */
bool sp_evaluate_plot(sp_context *cx, const sp_plot *plot, sp_options options, sp_value *result);

#endif
