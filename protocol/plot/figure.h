/* Figures: plots of several panels, or with a second axis, as the plain plots that they consist of.
 */
#ifndef SP_PROTOCOL_PLOT_FIGURE_H
#define SP_PROTOCOL_PLOT_FIGURE_H

#include "protocol/plot/plot.h"

typedef struct {
    size_t rows, columns;
} sp_grid_shape;

/* Whether an object of this panel stands on the right-hand axis. */
bool sp_has_y2(const sp_plot *plot, size_t panel);

/* Whether it takes more than one set of axes to draw. */
bool sp_is_figure(const sp_plot *plot);

/* The oldest format that can hold the plot. */
int sp_plot_format(const sp_plot *plot);

/* The options that hold in a panel; those of the plot if it has no panels. */
sp_options sp_panel_options(sp_pool *pool, const sp_plot *plot, size_t panel);

/* Those of the options that hold for a whole figure, or those that do not. */
sp_options sp_options_of_whole(sp_pool *pool, sp_options options, bool whole);

/* The options with those of the right-hand axis in the place of those of y. */
sp_options sp_y2_options(sp_pool *pool, sp_options options);

/* One panel as a plot without panels, which shares the objects' geometry. */
sp_plot sp_panel_plot(sp_pool *pool, const sp_plot *plot, size_t panel);

/* Of a plot without panels, the objects on the left axis, or those on the right as if on the left.
 */
sp_plot sp_axis_plot(sp_pool *pool, const sp_plot *plot, bool y2);

/* Replaces the plot by the panel that the option "panel" names, if it is given, and removes that.
 */
bool sp_take_panel(sp_context *cx, sp_options *options, sp_plot *plot);

/* Whether the figure's options share axis 0 or 1. */
bool sp_shares_axis(sp_options options, size_t axis);

/* Whether a panel, as sp_panel_plot() gives it, shares axes at all: an inset or a plot in space
 * does not. */
bool sp_can_share(const sp_plot *panel, sp_options options);

/* The rows and columns for so many panels, insets aside. */
sp_grid_shape sp_figure_shape(sp_options options, size_t count);

/* Checks that the panels suit the options of the figure, under those `given` for a render. */
bool sp_check_figure(sp_context *cx, const sp_plot *plot, sp_options given);

/* Sets the views of a plot and its panels under the options `given` for a render, which may be
 * none. Other copies of the plot keep theirs. */
void sp_set_views(sp_pool *pool, sp_plot *plot, sp_options given);

/* Of the options given for a render, those that hold in a panel with these options of its own. An
 * inset keeps its ranges and labels. */
sp_options sp_given_to_panel(sp_pool *pool, sp_options own, sp_options given);

#endif
