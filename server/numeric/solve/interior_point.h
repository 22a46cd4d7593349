/*
 * Mehrotra's interior-point method on a band. A round costs as much as a least-squares fit, and a
 * few dozen bandwidth the optimum; where there are many optima, it ends in their middle.
 */
#ifndef SP_SERVER_NUMERIC_SOLVE_INTERIOR_POINT_H
#define SP_SERVER_NUMERIC_SOLVE_INTERIOR_POINT_H

#include "server/numeric/solve/quadratic_program.h"

/* Improves x, and sets `gap` to the share of the error by which it may still miss the optimum:
 * infinite if the program seems to have none. False only if the work is stopped. */
bool sp_interior_point(sp_context *cx, const sp_qp *program, double *x, double *gap);

#endif
