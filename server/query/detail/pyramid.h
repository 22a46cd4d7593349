/* One curve or surface on its way down through the levels of detail. */
#ifndef SP_SERVER_QUERY_DETAIL_PYRAMID_H
#define SP_SERVER_QUERY_DETAIL_PYRAMID_H

#include "server/query/detail/object_net.h"
#include "server/query/detail/scheme.h"

/* A halving along u (0) or v (1). */
typedef struct {
    size_t direction;
    sp_detail detail;
} sp_halving;

/* A level. Going further down leaves an earlier copy valid. */
typedef struct {
    const sp_object *original;
    const sp_scheme *scheme;
    size_t level;
    sp_net net;              /* the spline's free coordinates at this level */
    bool weighted;           /* the last of them is its weight */
    bool lossy;              /* weights were given up, so the steps do not lead back */
    const sp_halving *steps; /* from the finest on */
    size_t step_count;
} sp_pyramid;

/* Level 0 of a spline, which must outlive the pyramid. */
sp_pyramid sp_pyramid_of(sp_pool *pool, const sp_object *original, const sp_scheme *scheme);

/* Whether there is a coarser level. */
bool sp_can_descend(const sp_pyramid *pyramid);

/* Goes to it, halving each direction that has anything left to drop. */
bool sp_descend(sp_context *cx, sp_pyramid *pyramid);

/* The spline at a level above 0, with the original's style and without a report. */
sp_object sp_pyramid_object(sp_pool *pool, const sp_pyramid *pyramid);

#endif
