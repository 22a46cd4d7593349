/* Heights at places that form no grid. */
#ifndef SP_SERVER_FIT_SURFACE_SCATTERED_H
#define SP_SERVER_FIT_SURFACE_SCATTERED_H

#include "server/fit/surface/joint_fit.h"
#include "server/fit/surface/result.h"

/* Fits sites of width 1 with a graph over their convex hull, by the source's options: by default
 * a thin plate, smoothed as far as cross-validation finds best. */
bool sp_fit_scattered(sp_context *cx, const sp_source *source, const sp_scatter *sites,
                      sp_surface_fit *fit);

#endif
