/*
 * A tolerance for very many rows. A search for knots makes hundreds of fits, and a few rows a span
 * guide it as well as thousands, so it is run on a choice of the rows and checked on all.
 */
#ifndef SP_SERVER_FIT_CURVE_APPROXIMATION_SUBSAMPLING_H
#define SP_SERVER_FIT_CURVE_APPROXIMATION_SUBSAMPLING_H

#include "server/fit/curve/approximation/approximation.h"

/* Finds a fit that comes within `tolerance` of every sample. */
typedef bool sp_tolerance_fitter(sp_context *cx, const sp_samples *samples,
                                 const sp_approximation *how, double tolerance,
                                 sp_approximant *result);

/* As `search`, which gets all of the samples only if they are few, or too rough to be thinned. */
bool sp_search_on_subsample(sp_context *cx, sp_tolerance_fitter *search, const sp_samples *samples,
                            const sp_approximation *how, double tolerance, sp_approximant *result);

#endif
