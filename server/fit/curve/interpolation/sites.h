/*
 * Knots for a spline that is pinned at given parameter values, its sites. Odd degrees have their
 * knots at the sites. Even ones have them midway between, which keeps the two ends alike. Either
 * way site s lies under the middle of basis function s + degree / 2, unless knots are left out.
 */
#ifndef SP_SERVER_FIT_CURVE_INTERPOLATION_SITES_H
#define SP_SERVER_FIT_CURVE_INTERPOLATION_SITES_H

#include "protocol/nurbs/curve.h"

/* A clamped curve on `count` sites, without the `dropped` knots nearest to each end. Its points
 * are not set. */
sp_curve sp_curve_on_sites(sp_pool *pool, size_t degree, size_t dimension, const double *sites,
                           size_t count, size_t dropped);

/* A curve on periodic knots that covers the sites, of which the last is the first one period on.
 * Its points repeat after count - 1, and so do its spans. */
sp_curve sp_periodic_curve_on_sites(sp_pool *pool, size_t degree, size_t dimension,
                                    const double *sites, size_t count);

#endif
