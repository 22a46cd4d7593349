/* A surface from a curve method, one direction at a time (Heidrich 1995, sections 3.1 and 5.6). */
#ifndef SP_SERVER_FIT_SURFACE_SEPARABLE_FIT_H
#define SP_SERVER_FIT_SURFACE_SEPARABLE_FIT_H

#include "server/fit/method.h"
#include "server/fit/surface/result.h"

/* Fits a grid with nothing missing: all its lines along u as one wide curve, and then that curve's
 * control points along v. `options` are those of each direction. If the method gives weights, the
 * net has their products. Sets the net, and what the method reports; the errors are left to the
 * caller. */
bool sp_fit_separably(sp_context *cx, const sp_grid *grid, const sp_fit_method *method,
                      const sp_options options[2], sp_surface_fit *fit);

/* The same by the method interpolate. */
bool sp_interpolate_grid(sp_context *cx, const sp_grid *grid, const sp_options options[2],
                         sp_net *net);

#endif
