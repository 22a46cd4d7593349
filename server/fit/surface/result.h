/* A fitted surface, and how it joins the plot. */
#ifndef SP_SERVER_FIT_SURFACE_RESULT_H
#define SP_SERVER_FIT_SURFACE_RESULT_H

#include "server/fit/source.h"
#include "server/fit/surface/net.h"
#include "server/fit/surface/trim.h"

typedef struct {
    sp_net net;
    sp_trim_loops trim; /* no loops: the whole of it */
    const char *method;
    sp_errors errors;
    sp_value report; /* more keys for the object's "fit", or nil */
} sp_surface_fit;

/* Whether the plot's axis is logarithmic, so that a surface is fitted in log10 of it. */
bool sp_fits_in_log(const sp_source *source, size_t axis);

/* Takes log10 of `count` values, `stride` apart, if that axis is logarithmic. Those that are not
 * positive become NaN, with a warning. */
void sp_take_logs(sp_context *cx, const sp_source *source, size_t axis, double *values,
                  size_t count, size_t stride);

/* Reports the norm of an approximation, and if it was to be rational whether weights helped. */
void sp_report_norm(sp_pool *pool, sp_options options, sp_surface_fit *fit);

/* Adds the surface to the plot. `object` may bring a style and a view. */
bool sp_add_surface(sp_context *cx, const sp_source *source, const sp_surface_fit *fit,
                    sp_object object);

#endif
