/* One curve or surface on its way down through the levels of detail. */
#ifndef SP_SERVER_FIT_DETAIL_LADDER_H
#define SP_SERVER_FIT_DETAIL_LADDER_H

#include "server/fit/detail/object_net.h"
#include "server/fit/detail/scheme.h"

/* A halving along u (0) or v (1). */
typedef struct {
    size_t direction;
    sp_detail detail;
} sp_step;

/* A level. Going further down leaves an earlier copy valid. */
typedef struct {
    const sp_object *original;
    const sp_scheme *scheme;
    size_t level;
    sp_net net;           /* the spline's free coordinates at this level */
    bool weighted;        /* the last of them is its weight */
    bool lossy;           /* weights were given up, so the steps do not lead back */
    const sp_step *steps; /* from the finest on */
    size_t step_count;
} sp_ladder;

/* Level 0 of a spline, which must outlive the ladder. */
sp_ladder sp_ladder_of(sp_pool *pool, const sp_object *original, const sp_scheme *scheme);

/* Whether there is a coarser level. */
bool sp_can_descend(const sp_ladder *ladder);

/* Goes to it, halving each direction that has anything left to drop. */
bool sp_descend(sp_context *cx, sp_ladder *ladder);

/* The spline at a level above 0, with the original's style and without a report. */
sp_object sp_ladder_object(sp_pool *pool, const sp_ladder *ladder);

#endif
