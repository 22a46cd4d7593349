/* The automatic range of a function: the part that is worth showing. */
#ifndef SP_SERVER_FIT_FORMULA_FUNCTION_AUTOSCALE_H
#define SP_SERVER_FIT_FORMULA_FUNCTION_AUTOSCALE_H

#include "server/fit/formula/function/piecewise_chebyshev.h"

typedef struct {
    sp_range ranges[SP_COMPONENTS]; /* as the user gave them, with NaN for an open end */
    sp_range shown;                 /* the part of the domain in the view; NaN likewise */
    bool logarithmic[SP_COMPONENTS];
} sp_view_request;

typedef struct {
    sp_tolerances goal;          /* with the default tolerance */
    bool has_own[SP_COMPONENTS]; /* the curve's extent would be a poor view */
    sp_range own[SP_COMPONENTS];
    sp_range extent[SP_COMPONENTS]; /* of all its values; infinite if it has a pole */
    sp_care care;                   /* for sp_approximate_piecewise() */
} sp_function_view;

/* Settles the zones' sides, and finds the view from a coarse piecewise polynomial, which misses no
 * peak. */
bool sp_autoscale_function(const sp_function *f, sp_zones *zones, const sp_chebyshev *tables,
                           const sp_view_request *wish, sp_function_view *view);

#endif
