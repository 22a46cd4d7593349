/* Places (x, y) on a graph that was fitted as several patches. */
#ifndef SP_SERVER_QUERY_EVALUATION_PATCHES_H
#define SP_SERVER_QUERY_EVALUATION_PATCHES_H

#include "server/query/evaluation/table.h"

/* The x (direction 0) or y that a subject's patches cover, in stored coordinates. */
sp_range sp_patches_extent(const sp_series_part *subject, size_t direction);

/* The patch over a place in stored coordinates, and the parameters `u` there; NULL in a hole. */
const sp_object *sp_find_patch(const sp_series_part *subject, const double place[2], double u[2]);

#endif
