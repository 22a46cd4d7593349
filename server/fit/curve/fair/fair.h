/*
 * Fair splines (Vassilev 1996): data points are added where the samples leave a gap, and put
 * wherever the energy of stretching and bending is least. All of it takes linear time.
 *
 *   grading.c      adds points where a graph's steps in x change abruptly;
 *   system.c       builds the banded saddle-point system;
 *   interpolant.c  solves it for a curve through the samples, and approximant.c for one near them;
 *   graph.c        turns a fair path into a function of x.
 */
#ifndef SP_SERVER_FIT_CURVE_FAIR_FAIR_H
#define SP_SERVER_FIT_CURVE_FAIR_FAIR_H

#include "server/fit/curve/fair/system.h"

typedef struct {
    sp_curve curve;
    size_t added;    /* data points */
    const double *u; /* the samples' new parameter values, or NULL if they have kept theirs */
} sp_fair_curve;

/* Through samples with rising parameter values. Unless those are fixed they become whole steps of
 * one length, as in Vassilev 1996. */
bool sp_fair_interpolant(sp_context *cx, const sp_samples *samples, size_t degree,
                         sp_stiffness stiffness, sp_fair_curve *fair);

/* The same for a graph of width 1: a spline in x that follows the fair path through its rows. */
bool sp_fair_graph(sp_context *cx, const sp_samples *graph, size_t degree, sp_stiffness stiffness,
                   sp_fair_curve *fair);

/* Near the samples, by least squares on equal spans. With a smoothness other than 0, the energy is
 * also a penalty that averages over about that share of the domain. */
bool sp_fair_approximant(sp_context *cx, const sp_samples *samples, size_t degree, size_t segments,
                         sp_stiffness stiffness, double smoothness, sp_fair_curve *fair);

#endif
