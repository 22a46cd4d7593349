/* Rational fits of curves and surfaces (Heidrich 1995, chapter 6). */
#ifndef SP_SERVER_NUMERIC_SOLVE_RATIONAL_H
#define SP_SERVER_NUMERIC_SOLVE_RATIONAL_H

#include "protocol/options/options.h"
#include "server/numeric/solve/problem.h"

/* Whether the options ask for a rational fit: "rational", or one of its own options. */
bool sp_wants_rational(sp_options options);

/* Whether the option "weight_search" names a random search, which takes far longer. */
bool sp_weights_by_chance(sp_options options);

/* Solves a problem whose design is a spline's basis for a weight to each column as well, as the
 * options "weight_norm" and "weight_search" say. The points are not multiplied by the weights,
 * which are positive with the first 1. If no weights beat the integral fit in the problem's norm,
 * the solution is that fit and `*weights` is NULL. */
bool sp_solve_rational(sp_context *cx, const sp_problem *problem, sp_options options,
                       sp_solution *solution, double **weights);

#endif
