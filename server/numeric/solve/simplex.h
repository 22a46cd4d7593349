/*
 * The exact optimum of an L1 or Linf program without Hessian (Heidrich 1995, sections 5.3 and
 * 5.4). GLPK is given the dual program, and only the rows that can matter near a good x.
 */
#ifndef SP_SERVER_NUMERIC_SOLVE_SIMPLEX_H
#define SP_SERVER_NUMERIC_SOLVE_SIMPLEX_H

#include "server/numeric/solve/quadratic_program.h"

/* Takes x, which may miss the optimum by the share `gap`, to the optimal vertex, and sets `gap` to
 * 0. An x that proves as good and lies among several optima stays. So does one that GLPK cannot
 * better in reasonable time. False only if the work is stopped. */
bool sp_finish_by_simplex(sp_context *cx, const sp_qp *program, double *x, double *gap);

#endif
