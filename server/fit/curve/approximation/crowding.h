/*
 * Knots that crowd between the rows, where a shape or rounding keeps even an interpolant's knots
 * from meeting a tolerance.
 */
#ifndef SP_SERVER_FIT_CURVE_APPROXIMATION_CROWDING_H
#define SP_SERVER_FIT_CURVE_APPROXIMATION_CROWDING_H

#include "server/fit/curve/approximation/knot_search.h"

/* Crowds knots round the rows that the trial `best` misses by more than the tolerance, until none
 * is missed or that no longer helps. `best` stays the trial with the least largest error. */
bool sp_crowd_knots(sp_context *cx, sp_knot_search *search, double tolerance, sp_knot_trial *best);

#endif
