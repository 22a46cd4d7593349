/* Trials of a rational fit's weights, and the descent that every search ends with. */
#ifndef SP_SERVER_NUMERIC_SOLVE_WEIGHT_SEARCH_H
#define SP_SERVER_NUMERIC_SOLVE_WEIGHT_SEARCH_H

#include "server/numeric/solve/problem.h"

/* No weight of a fit is more than this many times another. */
#define SP_WEIGHT_RANGE 1e3

/* Weights, with the best points for them. */
typedef struct {
    double *weights, *points;
    sp_misfit misfit;
} sp_weighting;

/* The rational basis for these weights: a design in which the points are linear again. */
sp_design sp_rational_design(sp_pool *pool, const sp_design *basis, const double *weights);

/* Room for a weighting of the problem, with weights of 1 and a copy of these points, of which
 * those that are held count. Its misfit is infinite. */
sp_weighting sp_weighting_new(sp_pool *pool, const sp_problem *problem, const double *points);

/* Fits the points for these positive weights, and copies both into `best` if they better it.
 * False only if the work is stopped. */
bool sp_try_weights(sp_context *cx, const sp_problem *problem, const double *weights,
                    sp_weighting *best);

/* Improves a weighting by damped Gauss-Newton steps on the true error, to the nearest minimum. The
 * problem's values must be centred and about 1. */
bool sp_descend_weights(sp_context *cx, const sp_problem *problem, sp_weighting *best);

#endif
