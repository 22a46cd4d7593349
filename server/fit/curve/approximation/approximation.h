/*
 * Approximation of samples by a spline in L2, L1 or Linf (Heidrich 1995, chapters 5 and 6). This
 * header has one fit on given knots. A whole fit has these stages:
 *
 *   settings.c              reads the options;
 *   knot_rules.c            places a given number of knots, or tolerance.c searches for few
 *                           enough;
 *   spline_space.c          turns the knots into a design matrix and a penalty, and shape.c into
 *                           bounds;
 *   approximation.c         solves for the control points;
 *   parameter_correction.c  moves a path's parameter values and solves again;
 *   result.c                reports the outcome.
 */
#ifndef SP_SERVER_FIT_CURVE_APPROXIMATION_APPROXIMATION_H
#define SP_SERVER_FIT_CURVE_APPROXIMATION_APPROXIMATION_H

#include "protocol/options/options.h"
#include "server/fit/curve/approximation/shape.h"

/* How to fit. */
typedef struct {
    size_t degree;
    sp_norm norm;
    bool pinned, rational;
    bool correcting;  /* the parameter values are to be corrected */
    bool rough;       /* a trial within a search */
    unsigned shapes;  /* a set of sp_shape */
    double smoothing; /* the factor of sp_space_bending()'s squares */
    sp_options options;
} sp_approximation;

/* What was fitted. */
typedef struct {
    sp_curve curve;       /* of the samples' width, on the space's knots */
    double *u;            /* the samples' parameter values on it */
    bool bridged;         /* the samples left part of it open */
    unsigned shapes;      /* with a direction in place of SP_MONOTONE */
    double effective_dof; /* if the fit is linear and the samples settle it; else 0 */
} sp_approximant;

/* Fits the samples at their parameter values as they are. */
bool sp_approximate(sp_context *cx, const sp_samples *samples, const sp_spline_space *space,
                    const sp_approximation *how, sp_approximant *result);

/* A copy that shares nothing with the original but the samples' own parameter values. */
sp_approximant sp_approximant_copy(sp_pool *pool, const sp_samples *samples,
                                   const sp_approximant *approximant);

/* The distance of each sample that is data from its point on the curve. */
double *sp_approximant_errors(sp_pool *pool, const sp_samples *samples,
                              const sp_approximant *approximant);

/* The largest of those errors; infinite if one is NaN. */
double sp_largest_error(const sp_samples *samples, const double *errors);

/* The weighted mean of the errors to a power, under that root. The power is 1, 2 or 8. */
double sp_mean_error(const sp_samples *samples, const double *errors, int power);

/* The power for sp_mean_error() that stands for a norm. */
int sp_norm_power(sp_norm norm);

/* About how long sp_approximate() takes, counted in rows of least squares. Searches keep to a
 * budget of these, since a budget of seconds would make their results depend on the machine. */
double sp_approximation_work(const sp_samples *samples, const sp_spline_space *space,
                             const sp_approximation *how);

#endif
