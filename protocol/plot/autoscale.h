/*
 * The automatic range of values that run off to a pole. Curves, surfaces and a program's callbacks
 * each find the facts in their own way, and this is the one policy that turns them into a range.
 */
#ifndef SP_PROTOCOL_PLOT_AUTOSCALE_H
#define SP_PROTOCOL_PLOT_AUTOSCALE_H

#include "protocol/nurbs/curve.h"

#include <stdbool.h>

/* Within this share of the domain from a pole, the pole outweighs most else. */
#define SP_POLE_SHADOW 0.01

/* The distances from a pole, as shares of the domain, at which sp_include_flank() wants values. A
 * surface's pole is a needle, and is seen from further out. */
#define SP_FLANK_DISTANCES(is_surface)                                                             \
    { 1.0 / 4096, 2.0 / 4096, ((is_surface) ? 3 : 1) * SP_POLE_SHADOW }

typedef struct {
    sp_range robust;   /* from sp_robust_range() */
    sp_range features; /* the peaks, troughs and ends that must be shown; low > high if none */
    sp_range extent;   /* of all values; it may be infinite */
    bool poles[2];     /* whether the values run off downwards, and upwards */
} sp_autoscale;

/* Where a function spends nearly all of its domain, given its values at even places in rising
 * order. With no values, low > high. */
sp_range sp_robust_range(const double *values, size_t count);

/* Adds a pole's flank to the features if the robust range is only a vanishing tail, as that of
 * exp(-x)/x on 0..100 is. `values` are those at SP_FLANK_DISTANCES, and may be NaN. */
void sp_include_flank(sp_autoscale *facts, const double values[3]);

/* The robust range and the features, with some room towards a pole, and all values where there is
 * none. */
sp_range sp_autoscale_range(const sp_autoscale *facts);

#endif
