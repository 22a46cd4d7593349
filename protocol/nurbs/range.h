/* Ranges of real numbers. */
#ifndef SP_PROTOCOL_NURBS_RANGE_H
#define SP_PROTOCOL_NURBS_RANGE_H

#include "protocol/base/pool.h"

#include <stdbool.h>

typedef struct {
    double low, high;
} sp_range;

/* The largest absolute value. */
static inline double sp_magnitude(sp_range a) {
    return SP_MAX(-a.low, a.high);
}

/* Halfway between the ends, without overflow. */
static inline double sp_middle(sp_range a) {
    return a.low / 2 + a.high / 2;
}

/* Negative if the range is empty or reversed. */
static inline double sp_width(sp_range a) {
    return a.high - a.low;
}

/* Whether the value lies within it, ends included. */
static inline bool sp_holds(sp_range a, double value) {
    return a.low <= value && value <= a.high;
}

/* The value that lies a share of the way through a range: at 0 and 1, exactly its ends. */
static inline double sp_partway(sp_range range, double share) {
    return share < 0.5 ? range.low + share * sp_width(range)
                       : range.high - (1 - share) * sp_width(range);
}

#endif
