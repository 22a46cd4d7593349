/* How surfaces and space curves are built. Nothing hides these lines and marks. */
#ifndef SP_DRIVER_SPACE_NET_H
#define SP_DRIVER_SPACE_NET_H

#include "driver/space/projection.h"

/* Draws the control nets and the knots that the styles of the model's surfaces ask for. */
void sp_nets_draw(const sp_projection *projection, sp_rect clip);

/* The same, and then the control polygons, knots and combs of the job's curves. */
void sp_space_construction_draw(const sp_projection *projection, const sp_job *job, sp_rect clip);

#endif
