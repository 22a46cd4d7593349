/* One-sided limits that follow from the form of an expression. */
#ifndef SP_SERVER_EXPR_LIMIT_H
#define SP_SERVER_EXPR_LIMIT_H

#include "server/expr/evaluator.h"

/*
 * The limit of each component as the one variable comes from `beside` into the narrow range
 * `around`, which holds a singular point. Each step that may vanish there is taken to vanish, and
 * the rest is the arithmetic of signed zeros and infinities. So it finds a pole however weak, and a
 * limit however slow. The result is NaN for an indeterminate form, such as 0/0 or 0 * infinity.
 */
void sp_expr_limits(const sp_evaluator *evaluator, sp_range around, double beside, double *limits);

#endif
