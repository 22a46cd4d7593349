/* The types of options that name places along an axis. Wherever they take a number they also take
 * an ISO date such as 2024-03-01 or 2024-03-01T12:30, which is read as UTC. */
#ifndef SP_PROTOCOL_OPTIONS_AXIS_H
#define SP_PROTOCOL_OPTIONS_AXIS_H

#include "protocol/options/options.h"

/* A range, as sp_type_range reads it. */
sp_option_type sp_type_axis_range;

/* Places, as sp_type_numbers reads them. */
sp_option_type sp_type_axis_places;

/* "auto", "none" or "pi"; a whole number, for about that many; or positions as a list or "a,b,c",
 * each perhaps with a label: [1, "one"] or "1=one". Positions are [value] or [value, label] in
 * normal form. */
sp_option_type sp_type_ticks;

/* One place, as a number. */
bool sp_read_position(sp_context *cx, sp_value given, sp_value *normal);

#endif
