/* A problem in which one sum of the columns, such as a closed curve's point, has a given value. */
#ifndef SP_SERVER_NUMERIC_SOLVE_PINNING_H
#define SP_SERVER_NUMERIC_SOLVE_PINNING_H

#include "server/numeric/solve/problem.h"

/* Solves a problem without held columns such that `row` * x is `value`, a row of its width. `row`
 * is a design of one row, whose entries are not negative and sum to 1. */
bool sp_solve_pinned(sp_context *cx, const sp_problem *problem, const sp_design *row,
                     const double *value, sp_solution *solution);

#endif
