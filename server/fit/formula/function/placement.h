/* Knot placement by equidistribution, so that the error is the same on every span. */
#ifndef SP_SERVER_FIT_FORMULA_FUNCTION_PLACEMENT_H
#define SP_SERVER_FIT_FORMULA_FUNCTION_PLACEMENT_H

#include "server/fit/formula/function/projection.h"

/* A place, and how many spans are needed up to there. */
typedef struct {
    double x, spans;
} sp_density_point;

/* How densely a run needs knots, going by its next derivative. Both columns rise strictly. */
typedef struct {
    const sp_spline_target *target;
    const sp_smooth_run *run;
    sp_density_point *marks;
    size_t count;
} sp_knot_density;

/* About how many spans a polynomial needs. */
double sp_spans_for(const sp_spline_target *target, const sp_polynomial *poly);

/* The density of a run. */
sp_knot_density sp_measure_density(sp_pool *pool, const sp_spline_target *target,
                                   const sp_smooth_run *run);

/* A curve on knots of that density. Each joint of limited smoothness has a knot of the multiplicity
 * that matches it. */
sp_curve sp_place_knots(sp_pool *pool, const sp_knot_density *density);

/* The same joints, with the given interior knots in between. They must be sorted. */
sp_curve sp_place_given_knots(sp_pool *pool, const sp_knot_density *density, const double *knots,
                              size_t count);

/* A curve on better knots, given each span's excess. Early rounds move all knots to even the error
 * out; later ones only add knots where it is too large, which is sure to end. */
sp_curve sp_move_knots(sp_pool *pool, const sp_knot_density *density, const sp_curve *curve,
                       const double *excess, size_t round);

/* A curve on knots that should just meet the tolerances, however many fewer those are. */
sp_curve sp_even_knots(sp_pool *pool, const sp_knot_density *density, const sp_curve *curve,
                       const double *excess);

#endif
