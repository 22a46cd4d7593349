/*
 * The piecewise monotone rational cubic (Sarfraz 2008, section 7.4, extended to data that turns):
 * C1, through every sample, and in each coordinate monotone between neighbours. It does
 * the job of PCHIP.
 */
#ifndef SP_SERVER_FIT_CURVE_SHAPE_MONOTONE_H
#define SP_SERVER_FIT_CURVE_SHAPE_MONOTONE_H

#include "server/fit/curve/shape/slopes.h"

/* Sets the chain's slopes and raises its tensions as far as that needs. If `polynomial` it leaves
 * them at 3 and limits the slopes instead, by Steffen's rule. */
void sp_keep_monotone(sp_chain *chain, sp_slope_rule rule, bool polynomial);

/* The default curve through data: that chain, under the options "slopes" and "polynomial". For a
 * graph it is the plane curve. */
sp_curve sp_monotone_curve(sp_pool *pool, const sp_samples *samples, sp_options options);

/* The first sample at which a coordinate moves against its way so far, or 0 if none does. */
size_t sp_first_turn(const sp_samples *samples);

#endif
