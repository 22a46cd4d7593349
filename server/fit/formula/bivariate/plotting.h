/* From a function to the surfaces of one series. */
#ifndef SP_SERVER_FIT_FORMULA_BIVARIATE_PLOTTING_H
#define SP_SERVER_FIT_FORMULA_BIVARIATE_PLOTTING_H

#include "server/expr/evaluator.h"
#include "server/fit/source.h"

/* Fits the expression to a tolerance, or samples it on a grid if the source's options name a method
 * for data, and adds the result to the plot. `names` are what the user calls u and v. The
 * expression and its domain are already in the logarithms of any logarithmic axes. */
bool sp_plot_bivariate(sp_context *cx, const sp_source *source, sp_evaluator *evaluator,
                       const sp_range domain[2], const char *const names[2]);

#endif
