/* Round values along an axis, and their labels. */
#ifndef SP_DRIVER_SCENE_TICKS_H
#define SP_DRIVER_SCENE_TICKS_H

#include "driver/scene/scale.h"

typedef struct {
    double value;
    const char *label;
} sp_tick;

typedef struct {
    sp_tick *items; /* rising */
    size_t count;
    const char *note; /* the factor and the offset that the labels leave out, or NULL */
    sp_numbers minor; /* rising; none stands at a labelled tick */
    bool decades;     /* they stand at digits times powers of ten, on a logarithmic scale */
} sp_ticks;

/* The ticks of a scale, which cut it into at most about `intervals`. `wish` is the value of an
 * option such as xticks, or nil; a count there takes the place of `intervals`. */
sp_ticks sp_scale_ticks(sp_pool *pool, const sp_scale *scale, sp_value wish, double intervals);

/* The same for one axis of two. If both are logarithmic and `other` needs powers of ten for its
 * labels, this one has them too. */
sp_ticks sp_paired_ticks(sp_pool *pool, const sp_scale *scale, const sp_scale *other, sp_value wish,
                         double intervals);

/* A scale's ticks, with those that a fit's error has left just beyond its ends. */
sp_ticks sp_generous_ticks(sp_pool *pool, const sp_scale *scale, sp_value wish, double intervals);

#endif
