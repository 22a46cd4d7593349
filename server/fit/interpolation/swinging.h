/* A note for an interpolant that dwarfs its rows. */
#ifndef SP_SERVER_FIT_INTERPOLATION_SWINGING_H
#define SP_SERVER_FIT_INTERPOLATION_SWINGING_H

#include "server/fit/samples.h"

/* Warns, naming the steepest pair of rows, if a graph's control points lie very far beyond the
 * rows. The curve's last coordinate is y. */
void sp_note_swinging(sp_context *cx, const sp_samples *samples, const sp_curve *curve);

#endif
