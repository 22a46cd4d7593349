/* Constant steps: a double for speed, bounds for proofs, and their origin for ball arithmetic. */
#ifndef SP_SERVER_EXPR_FOLDING_H
#define SP_SERVER_EXPR_FOLDING_H

#include "server/expr/step.h"

/* The constant that is exactly this double. */
sp_step sp_exact_constant(double value);

/* The constant that is written as `literal`: "pi", "e", or a decimal number that rounds to `value`.
 * It borrows the text. */
sp_step sp_literal_constant(const char *literal, double value);

/* An operation on constant steps as a constant, worked out in doubles and intervals. */
sp_step sp_folded_constant(const sp_step *steps, sp_step operation);

/* Whether doubles have lost a constant's digits, or cannot tell whether it is a whole number. */
bool sp_constant_in_doubt(const sp_step *constant);

/* Works out such a constant again in ball arithmetic, given the expression of which it is the
 * result.
 */
void sp_settle_constant(sp_pool *pool, const sp_expr *expr, sp_step *constant);

#endif
