/* Knot insertion: the same curve on other knots. */
#ifndef SP_PROTOCOL_NURBS_REFINE_H
#define SP_PROTOCOL_NURBS_REFINE_H

#include "protocol/nurbs/curve.h"

/* The blossom of the polynomial on `span` at `degree` arguments, as (wx, wy, wz, w). With all
 * arguments equal this is de Boor's algorithm. The curve has at most three coordinates. */
void sp_curve_blossom(const sp_curve *curve, size_t span, const double *arguments, double point[4]);

/* The curve with `count` more knots, which are sorted and lie inside its domain. No knot may come
 * to stand more often than the degree. */
sp_curve sp_curve_insert_knots(sp_pool *pool, const sp_curve *curve, const double *knots,
                               size_t count);

/* The part over a non-empty range within the domain, clamped even if the original is not. */
sp_curve sp_curve_section(sp_pool *pool, const sp_curve *curve, sp_range range);

/* The curve over its whole domain on clamped knots: the way from periodic knots to a plot. */
sp_curve sp_curve_clamp(sp_pool *pool, const sp_curve *curve);

#endif
