/* The weights of Ma and Kruth (Heidrich 1995, sections 6.1 and 6.2). */
#ifndef SP_SERVER_NUMERIC_SOLVE_ALGEBRAIC_WEIGHTS_H
#define SP_SERVER_NUMERIC_SOLVE_ALGEBRAIC_WEIGHTS_H

#include "server/numeric/solve/problem.h"

/* Their matrix is dense, so they are for problems of up to this many columns. */
#define SP_MOST_ALGEBRAIC_WEIGHTS 400

/* Writes the positive weights w that make M w least in `norm`, where w M w is the squared error of
 * the equations values * denominator = numerator. The values must be centred and about 1. Where
 * the equations settle no weights, all are 1. */
bool sp_algebraic_weights(sp_context *cx, const sp_problem *problem, sp_norm norm, double *weights);

#endif
