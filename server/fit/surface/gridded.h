/* From a grid of heights or points to a surface, by any method. */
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
