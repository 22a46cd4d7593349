/* What can be done to the joint between two pieces. None of it turns their far ends, if curved. */
#ifndef SP_SERVER_FIT_OUTLINE_TRACING_JOINTS_H
#define SP_SERVER_FIT_OUTLINE_TRACING_JOINTS_H

#include "server/fit/outline/tracing/stroke.h"

/* Moves the joint and the handles to fit the points better. */
void sp_relax_freely(const sp_stroke *stroke, sp_stroke_piece pair[2]);

/* The same without turning any line, whose far end may be smooth. */
void sp_relax_curves(const sp_stroke *stroke, sp_stroke_piece pair[2]);

/* Makes the joint smooth, unless it is a corner or the points turn sharply there. */
void sp_smooth_joint(const sp_stroke *stroke, sp_stroke_piece pair[2]);

/* Gives a smooth joint its common tangent back, after a line beside it has turned. */
void sp_align_joint(const sp_stroke *stroke, sp_stroke_piece pair[2]);

#endif
