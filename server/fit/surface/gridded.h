/*
 * From a grid of heights or points to a tensor-product surface (Heidrich 1995, chapters 3 to 6).
 * scattered.h has heights that form no grid.
 *
 *   plan.c           chooses the method, and lines.c the parameter values;
 *   separable_fit.c  fits one direction at a time, joint_fit.c both at once, and
 *                    shape_preserving.c node by node;
 *   trim.c           cuts holes where nodes are missing;
 *   result.c         adds the surface to the plot.
 */
#ifndef SP_SERVER_FIT_SURFACE_GRIDDED_H
#define SP_SERVER_FIT_SURFACE_GRIDDED_H

#include "server/fit/surface/plan.h"
#include "server/fit/surface/result.h"

/* Fits a grid by `options`, leaving holes where nodes are missing. The source gives the axes and
 * the user's defaults. `handled` lists fit options that the caller has dealt with, separated by
 * `|`. */
bool sp_fit_grid(sp_context *cx, const sp_source *source, sp_grid grid, sp_options options,
                 const char *handled, sp_surface_fit *fit);

/* Fits a user's data, already in the axes' logarithms where they have those, says what is missing
 * from it, and adds the surface to the plot. */
bool sp_add_grid(sp_context *cx, const sp_source *source, sp_grid grid, const char *handled);

#endif
