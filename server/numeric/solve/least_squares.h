/* Least squares (Heidrich 1995, section 5.1). */
#ifndef SP_SERVER_NUMERIC_SOLVE_LEAST_SQUARES_H
#define SP_SERVER_NUMERIC_SOLVE_LEAST_SQUARES_H

#include "server/numeric/solve/problem.h"

/* For sp_solve(): the solution in L2, without bounds, for values and weights of at most about 1.
 * The points that are not held must be zero. */
bool sp_solve_least_squares(sp_context *cx, const sp_problem *problem, sp_solution *solution);

/* The smoothing under which the penalty's rows weigh about as much as one row of the design. */
double sp_unit_smoothing(const sp_design *penalty);

/* Replaces the equations of the `held` unknowns (or NULL) by ones that leave them alone. */
void sp_hold_matrix(sp_symmetric *matrix, const bool *held);

/* Zeroes their right-hand sides. */
void sp_hold_rhs(double *rhs, size_t size, size_t width, const bool *held);

/* Replaces normal equations by their Cholesky factor, and estimates their condition number.
 * Infinite if they are singular. */
double sp_factor_normal(sp_pool *pool, sp_symmetric *normal, const bool *held);

#endif
