/* The approach to an event where intervals cannot bound the function. */
#ifndef SP_SERVER_FIT_FUNCTION_SIDES_H
#define SP_SERVER_FIT_FUNCTION_SIDES_H

#include "server/fit/function/goal.h"
#include "server/fit/function/panel.h"
#include "server/fit/function/zones.h"

/* Within this share of the domain, about a pixel, a peak cannot be told from a pole beside it. */
#define SP_POLE_BLUR 0.001

/* Fills in the sides of every event. `scale` is the rough size of each component's changes. */
bool sp_settle_sides(const sp_function *f, const double *scale, sp_zones *zones);

/* How near to a pole, on side 0 or 1, the goal can be met. */
double sp_pole_edge(const sp_function *f, const sp_goal *goal, const sp_zone *event, size_t side);

/* A panel from `end`, which is in the event, out to where the formula can be trusted. It continues
 * the values from there to their limit. */
sp_panel sp_limit_panel(const sp_function *f, const sp_goal *goal, const sp_chebyshev *tables,
                        const sp_zone *event, size_t side, double end);

/* The end of an event on side 0 or 1. */
static inline double sp_event_edge(const sp_zone *event, size_t side) {
    return side ? event->range.high : event->range.low;
}

#endif
