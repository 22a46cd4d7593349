/* An expression in two variables as a function. */
#ifndef SP_SERVER_FIT_FORMULA_BIVARIATE_FORMULA_H
#define SP_SERVER_FIT_FORMULA_BIVARIATE_FORMULA_H

#include "server/expr/evaluator.h"
#include "server/fit/formula/bivariate/bivariate.h"

/* The function of the evaluator's expression, of width 1 or 3, over a domain. */
sp_bivariate sp_formula_bivariate(sp_pool *pool, sp_evaluator *evaluator, const sp_range domain[2]);

#endif
