/* The part of a function that is worth showing. */
#ifndef SP_SERVER_FIT_FUNCTION_VIEW_H
#define SP_SERVER_FIT_FUNCTION_VIEW_H

#include "server/fit/function/trace.h"

typedef struct {
    sp_range ranges[SP_COMPONENTS]; /* as the user gave them, with NaN for an open end */
    sp_range shown;                 /* the part of the domain in the view; NaN likewise */
    bool logarithmic[SP_COMPONENTS];
} sp_wish;

typedef struct {
    sp_goal goal;                /* with the default tolerance */
    bool has_own[SP_COMPONENTS]; /* the curve's extent would be a poor view */
    sp_range own[SP_COMPONENTS];
    sp_range extent[SP_COMPONENTS]; /* of all its values; infinite if it has a pole */
    sp_care care;                   /* for sp_trace_function() */
} sp_view;

/* Settles the zones' sides, and finds the view from a coarse trace, which misses no peak. */
bool sp_find_view(const sp_function *f, sp_zones *zones, const sp_chebyshev *tables,
                  const sp_wish *wish, sp_view *view);

#endif
