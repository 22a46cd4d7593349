/* Curves that stay on or above a line (Sarfraz 2008, sections 7.3 and 8.5). */
#ifndef SP_SERVER_FIT_CURVE_SHAPE_POSITIVE_H
#define SP_SERVER_FIT_CURVE_SHAPE_POSITIVE_H

#include "server/fit/curve/shape/slopes.h"

/* y = slope * x + level. For a path, the slope is 0 and every coordinate is bounded. */
typedef struct {
    double slope, level;
} sp_floor;

/* The first sample that lies below the line by more than rounding, or SIZE_MAX. */
size_t sp_first_below(const sp_samples *samples, sp_floor line);

/* Sets the chain's slopes and raises its tensions until it cannot cross the line. If `polynomial`
 * it leaves them at 3 and limits the slopes instead. */
void sp_keep_above(sp_chain *chain, sp_floor line, sp_slope_rule rule, bool polynomial);

#endif
