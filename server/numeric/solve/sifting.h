/*
 * L1 and Linf for very many rows. Few of them decide the optimum, so the interior-point method is
 * run on those that a fit to a sample singles out, and the others are checked afterwards.
 */
#ifndef SP_SERVER_NUMERIC_SOLVE_SIFTING_H
#define SP_SERVER_NUMERIC_SOLVE_SIFTING_H

#include "server/numeric/solve/quadratic_program.h"

/* As sp_interior_point(), which it is for a program of modest size. */
bool sp_solve_by_sifting(sp_context *cx, const sp_qp *program, double *x, double *gap);

#endif
