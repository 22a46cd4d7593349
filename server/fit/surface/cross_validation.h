/* How much to smooth a surface, by generalised cross-validation. */
#ifndef SP_SERVER_FIT_SURFACE_CROSS_VALIDATION_H
#define SP_SERVER_FIT_SURFACE_CROSS_VALIDATION_H

#include "server/numeric/solve/problem.h"

/* The factor of a unit square's bending energy with which a fit to `sites` values averages over a
 * distance of about `smoothness`. */
double sp_surface_smoothing(size_t sites, double smoothness);

/* The smoothness with which the problem, of width 1, best predicts a value that is left out. */
bool sp_cross_validate_surface(sp_context *cx, const sp_problem *problem, double *smoothness);

#endif
