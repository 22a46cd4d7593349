/*
 * Plots to and from values. The plain form is what `show` prints. The compact form, for the store
 * and for drivers that ask, has bins for long lists and leaves out knots that follow from x.
 * Decoding takes either and checks everything.
 */
#ifndef SP_PROTOCOL_PLOT_CODEC_H
#define SP_PROTOCOL_PLOT_CODEC_H

#include "protocol/plot/plot.h"

/* The keys at the top of a fitted plot that are not options, separated by `|`. */
#define SP_PLOT_KEYS "objects|format|id|dimension|view|warnings|panels"
/* The keys that say on which axes any object stands. */
#define SP_PLACING_KEYS "panel|axis"

/* Reads those. */
bool sp_decode_placing(sp_context *cx, sp_value map, size_t *panel, bool *y2);

/* Reads the options of a plot and of its panels, and any views of theirs. `others` are the further
 * keys that the map may have. */
bool sp_decode_frames(sp_context *cx, sp_value map, const char *others, sp_plot *plot);

/* Checks that an object's panel is one of the plot's. */
bool sp_check_panel(sp_context *cx, const sp_plot *plot, size_t panel);

/* Reads one primitive; `series` is its number unless it states one. */
bool sp_object_decode(sp_context *cx, sp_value map, size_t series, sp_object *object);

/* Reads a fitted plot. */
bool sp_plot_decode(sp_context *cx, sp_value map, sp_plot *plot);

/* The same from its MessagePack bytes, which must outlive the plot. */
bool sp_plot_unpack(sp_context *cx, sp_bytes bytes, sp_plot *plot);

/* The plot as a value, which borrows from it. */
sp_value sp_plot_encode(sp_pool *pool, const sp_plot *plot, bool compact);

#endif
