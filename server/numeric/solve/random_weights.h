/*
 * Random searches for a rational fit's weights (Sarfraz 2008, chapter 14). Unlike those, they
 * scale weights up and down instead of adding to them, and fit the points again in every trial.
 */
#ifndef SP_SERVER_NUMERIC_SOLVE_RANDOM_WEIGHTS_H
#define SP_SERVER_NUMERIC_SOLVE_RANDOM_WEIGHTS_H

#include "server/numeric/solve/random.h"
#include "server/numeric/solve/weight_search.h"

/* As sp_descend_weights(), by the options SP_SEARCH_OPTIONS. `best` never gets worse. */
typedef bool sp_random_weight_search(sp_context *cx, const sp_problem *problem, sp_options options,
                                     sp_weighting *best);

/* Simulated evolution: the weights under large errors are the likeliest to be tried anew. */
sp_random_weight_search sp_evolve_weights;

/* Simulated annealing: one weight moves at a time, and uphill less and less often. */
sp_random_weight_search sp_anneal_weights;

#endif
