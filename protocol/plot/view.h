/* Which ranges a plot shows. */
#ifndef SP_PROTOCOL_PLOT_VIEW_H
#define SP_PROTOCOL_PLOT_VIEW_H

#include "protocol/plot/plot.h"

/* A logarithmic axis ends this many decades from 1. */
#define SP_MOST_DECADES 300.0

/* The view, in data units, under these plot options: each range as far as they give it, and
 * otherwise what the objects need, with a little room. No range of the result is empty, and that
 * of a logarithmic axis is above zero. */
sp_box sp_plot_view(const sp_plot *plot, sp_options options);

/* The same for the right-hand axis. */
sp_range sp_plot_y2_view(const sp_plot *plot, sp_options options);

/* Whether z is an axis of the plot, and not only the colour of a map. */
bool sp_is_in_space(const sp_plot *plot, sp_options options);

#define SP_Y2 3

/* What the options say of axis 0, 1, 2 or SP_Y2. */
bool sp_axis_is_log(sp_options options, size_t axis);
bool sp_axis_is_date(sp_options options, size_t axis);
sp_range sp_axis_given_range(sp_options options, size_t axis);

/* Whether the options of a render change the view that a plot was stored with. */
bool sp_changes_view(sp_options given);

#endif
