/* Polar axes. Objects under them are stored in Cartesian coordinates, so only the view and the
 * grid differ from those of any other plot. */
#ifndef SP_PROTOCOL_PLOT_POLAR_H
#define SP_PROTOCOL_PLOT_POLAR_H

#include "protocol/plot/plot.h"

/* Whether the options ask for polar axes. */
bool sp_is_polar(sp_options options);

/* The square round the rim, which is at the end of "yrange", or else just beyond the objects. */
sp_box sp_polar_view(const sp_plot *plot, sp_options options);

/* Fails, naming the cause, if the axes are polar and an option or an object cannot go with that. */
bool sp_check_polar(sp_context *cx, const sp_plot *plot, sp_options options);

#endif
