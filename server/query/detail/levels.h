/*
 * Levels of detail of a fitted plot (Sarfraz 2008, chapter 15), by the options of SP_SCOPE_DETAIL.
 * Level 0 is the original.
 *
 *   pyramid.c      halves the control points again and again, by a scheme of scheme.h;
 *   deviation.c    measures each level against the original;
 *   reconstruct.c  stores the wavelet coefficients that lead back to it.
 */
#ifndef SP_SERVER_QUERY_DETAIL_LEVELS_H
#define SP_SERVER_QUERY_DETAIL_LEVELS_H

#include "protocol/plot/plot.h"

/* Takes each curve and surface to the level that the options ask for, from whatever level it is at.
 * `summary` gets "level", "control_points", "max_error" and "rms_error". */
bool sp_coarsen_plot(sp_context *cx, sp_plot *plot, sp_options options, sp_value *summary);

/* Takes them all back to level 0. Fails if the plot has no detail. */
bool sp_restore_plot(sp_context *cx, sp_plot *plot);

/* The list of those summaries for each level from 0 on, down to the coarsest that the options
 * allow. */
bool sp_list_levels(sp_context *cx, sp_plot *plot, sp_options options, sp_value *levels);

#endif
