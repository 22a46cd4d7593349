/* A figure out of plots that have been fitted already. */
#ifndef SP_SERVER_QUERY_COMPOSITION_H
#define SP_SERVER_QUERY_COMPOSITION_H

#include "protocol/plot/plot.h"

/* Adds a plot as a panel, or a figure's panels one by one. Where plots differ in their font or
 * background, the first prevails. */
bool sp_append_panels(sp_context *cx, sp_plot *figure, const sp_plot *plot);

/* Applies options to the figure or to each panel, gives series of one name one colour, and checks
 * the whole. */
bool sp_finish_figure(sp_context *cx, sp_options options, sp_plot *figure);

#endif
