/* The last look at a fitted plot: one that overflowed must not be stored. */
#ifndef SP_SERVER_FIT_SOUNDNESS_H
#define SP_SERVER_FIT_SOUNDNESS_H

#include "protocol/plot/plot.h"

/* Checks that a driver will accept the plot, without copying its large objects. */
bool sp_check_fitted(sp_context *cx, const sp_plot *plot);

#endif
