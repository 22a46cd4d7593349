/* One coordinate of a problem in L1 or Linf, or with bounds. */
#ifndef SP_SERVER_NUMERIC_SOLVE_COORDINATE_H
#define SP_SERVER_NUMERIC_SOLVE_COORDINATE_H

#include "server/numeric/solve/problem.h"

/* For sp_solve(): as sp_solve_least_squares(), for a problem of width 1 in any norm and with
 * bounds. */
bool sp_solve_coordinate(sp_context *cx, const sp_problem *problem, sp_solution *solution);

#endif
