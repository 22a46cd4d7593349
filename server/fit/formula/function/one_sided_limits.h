/* What a function does as it comes up to an event where intervals cannot bound it. */
#ifndef SP_SERVER_FIT_FORMULA_FUNCTION_ONE_SIDED_LIMITS_H
#define SP_SERVER_FIT_FORMULA_FUNCTION_ONE_SIDED_LIMITS_H

#include "server/fit/formula/function/partition.h"

/* Fills in the sides of every event. `scale` is the rough size of each component's changes. */
bool sp_find_one_sided_limits(const sp_function *f, const double *scale, sp_zones *zones);

/* The end of an event on side 0 or 1. */
static inline double sp_event_edge(const sp_zone *event, size_t side) {
    return side ? event->range.high : event->range.low;
}

/* The place at a distance beyond that end. */
static inline double sp_beside_event(const sp_zone *event, size_t side, double distance) {
    return sp_event_edge(event, side) + (side ? distance : -distance);
}

#endif
