/* Polygons through the dominant points of a contour, with no parameter (Sarfraz 2008, 12.3). Each
 * marks the vertices, other than an open contour's ends, and is meant for steps about 1 long. */
#ifndef SP_SERVER_FIT_OUTLINE_POLYGON_DOMINANT_H
#define SP_SERVER_FIT_OUTLINE_POLYGON_DOMINANT_H

#include "server/fit/outline/contour.h"

/* Each point finds its own support, in which the sharpest survives. For the plane only. */
bool sp_teh_chin_polygon(sp_context *cx, const sp_contour *contour, bool *marks);

/* Points at which the straight arms of many others end. */
bool sp_marji_siy_polygon(sp_context *cx, const sp_contour *contour, bool *marks);

/* Turns whose mean cosine is the greatest in their support. */
bool sp_wu_polygon(sp_context *cx, const sp_contour *contour, bool *marks);

#endif
