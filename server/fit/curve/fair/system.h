/*
 * The saddle-point system of a fair spline. Its unknowns come in one block for each control point:
 * the point itself in slot 0, then multipliers. Kept together, they make the matrix banded.
 */
#ifndef SP_SERVER_FIT_CURVE_FAIR_SYSTEM_H
#define SP_SERVER_FIT_CURVE_FAIR_SYSTEM_H

#include "server/fit/samples.h"
#include "server/numeric/band.h"
#include "server/numeric/gram.h"

/* The weights of stretching and bending in Vassilev's energy (1). */
typedef struct {
    double alpha, beta;
} sp_stiffness;

typedef struct {
    sp_curve curve; /* clamped, or if closed on periodic knots; its points are not set */
    bool closed;
    size_t blocks; /* control points, not counting those that a closed curve repeats */
    size_t slots;
    sp_band matrix;
    double *rhs;
    sp_gauss_rule rule; /* exact for the energy of a span */
} sp_fair_system;

/* A zero system for a curve whose points repeat after `period`, which is 0 if it is open. */
sp_fair_system sp_fair_system_new(sp_pool *pool, sp_curve curve, size_t period, size_t slots);

/* The spans that make up the curve once, from the span `degree` on. */
size_t sp_fair_spans(const sp_fair_system *system);

/* The right-hand side of a slot, as wide as the curve. */
double *sp_fair_side(const sp_fair_system *system, size_t point, size_t slot);

/* Adds weight times the products of a span's `basis` values to the entries that join the points
 * with the slot `slot`, on both sides of the diagonal. */
void sp_fair_add_product(const sp_fair_system *system, size_t span, const double *basis,
                         double weight, size_t slot);

/* Adds a span's energy likewise, with `unit` of the parameter counting as 1. */
void sp_fair_add_energy(const sp_fair_system *system, size_t span, sp_stiffness stiffness,
                        double unit, size_t slot);

/* Makes the curve's value at `u`, with its basis in the slot `target`, a constraint whose
 * multiplier is the slot `slot` of `point`. */
void sp_fair_constrain(const sp_fair_system *system, size_t span, double u, size_t target,
                       size_t point, size_t slot);

/* Solves, with zero for each unknown that no entry mentions, and gives the clamped curve over the
 * samples in `pool`. The sides are the samples' values less the first's. */
bool sp_fair_solve(sp_context *cx, sp_pool *pool, sp_fair_system *system, const sp_samples *samples,
                   sp_curve *curve);

#endif
