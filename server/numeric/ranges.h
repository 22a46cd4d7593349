/* Sets of real numbers, as ranges that rise and do not touch. */
#ifndef SP_SERVER_NUMERIC_RANGES_H
#define SP_SERVER_NUMERIC_RANGES_H

#include "protocol/nurbs/curve.h"

#include <stdbool.h>

/* Zeroed, it is empty. */
typedef struct {
    sp_range *items;
    size_t count;
} sp_ranges;

/* Adds a range that starts no lower than any before it. It joins the last if it reaches that. */
void sp_append_range(sp_pool *pool, sp_ranges *ranges, sp_range range);

/* The numbers that are in either set. */
sp_ranges sp_ranges_union(sp_pool *pool, sp_ranges a, sp_ranges b);

/* The set with its gaps of up to this width filled. */
sp_ranges sp_ranges_bridged(sp_pool *pool, sp_ranges ranges, double gap);

/* Whether a number lies in one of the ranges. */
bool sp_ranges_hold(sp_ranges ranges, double x);

#endif
