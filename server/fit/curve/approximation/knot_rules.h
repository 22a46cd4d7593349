/* The choices of the option "knot_rule", and knots that the user gives. */
#ifndef SP_SERVER_FIT_CURVE_APPROXIMATION_KNOT_RULES_H
#define SP_SERVER_FIT_CURVE_APPROXIMATION_KNOT_RULES_H

#include "server/fit/curve/approximation/approximation.h"

/* The space of that many spans by a rule that is told their number, as genetic and quadratic are
 * not. Spans that would be empty of length merge. */
bool sp_space_by_rule(sp_context *cx, const sp_samples *samples, const sp_approximation *how,
                      const char *rule, size_t segments, sp_spline_space *space);

/* The space that the options "knots", "segments" and "knot_rule" ask for. `default_segments`
 * stands in for the second. */
bool sp_space_by_options(sp_context *cx, const sp_samples *samples, const sp_approximation *how,
                         size_t default_segments, sp_spline_space *space);

#endif
