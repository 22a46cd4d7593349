/* A polygon within a tolerance, by scans in both directions (Sarfraz 2008, section 12.4). */
#ifndef SP_SERVER_FIT_OUTLINE_POLYGON_SAMAPA_H
#define SP_SERVER_FIT_OUTLINE_POLYGON_SAMAPA_H

#include "server/fit/outline/contour.h"

/* Marks its vertices. Every point is nearer than `tolerance` to the line through its edge. */
bool sp_samapa_polygon(sp_context *cx, const sp_contour *contour, double tolerance, bool *marks);

/* A path that doubles back can stay near an edge's line and far from the edge. This adds and moves
 * vertices until every point is within `tolerance` of its edge itself. */
bool sp_mend_overshoots(sp_context *cx, const sp_contour *contour, double tolerance, bool *marks);

#endif
