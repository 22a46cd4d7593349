/*
 * Shape-preserving interpolation and tension. All methods make a chain of rational cubic Hermite
 * pieces (Sarfraz 2008, equation 3.1), in these stages:
 *
 *   slopes.c    estimates the derivatives;
 *   monotone.c  (or positive.c, convex.c) chooses tensions that keep a shape, or controls.c reads
 *               them;
 *   chain.c     turns the pieces into one NURBS.
 */
#ifndef SP_SERVER_FIT_CURVE_SHAPE_CHAIN_H
#define SP_SERVER_FIT_CURVE_SHAPE_CHAIN_H

#include "server/fit/samples.h"

#include <stdint.h>

/* A piece for each interval between samples. */
typedef struct {
    const sp_samples *samples;
    size_t pieces;
    double *leaving, *arriving; /* its derivatives at its start and end: rows of the width */
    double *v, *w;              /* its positive tensions there; both 3 for the plain cubic */
} sp_chain;

/* Plain cubic pieces whose derivatives are all zero. */
sp_chain sp_chain_new(sp_pool *pool, const sp_samples *samples);

/* The length of an interval in the parameter. */
static inline double sp_gap(const sp_samples *samples, size_t interval) {
    return samples->u[interval + 1] - samples->u[interval];
}

/* One coordinate of the derivative of an interval's chord. */
static inline double sp_chord(const sp_samples *samples, size_t interval, size_t c) {
    const double *value = samples->values + interval * samples->width + c;
    return (value[samples->width] - value[0]) / sp_gap(samples, interval);
}

/* The interval that ends at sample `index`, round the seam of a closed curve; SIZE_MAX if none. */
static inline size_t sp_interval_before(const sp_samples *samples, size_t index) {
    return index ? index - 1 : samples->closed ? samples->count - 2 : SIZE_MAX;
}

/* The interval that starts there, likewise. */
static inline size_t sp_interval_after(const sp_samples *samples, size_t index) {
    return index + 1 < samples->count ? index : samples->closed ? 0 : SIZE_MAX;
}

/* Sets one coordinate of the derivative on both sides of a sample. */
void sp_chain_set_slope(sp_chain *chain, size_t index, size_t c, double slope);

/* The chain as an exact NURBS with positive weights. For a graph it is the plane curve, with
 * x(u) = u, which takes degree 4 if any piece has two different tensions. */
sp_curve sp_chain_curve(sp_pool *pool, const sp_chain *chain);

#endif
