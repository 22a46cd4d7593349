/*
 * The one engine behind every approximation, of curves and of surfaces: find the control points x
 * that make least
 *
 *     error(values - design * x) + smoothing * |penalty * x|^2
 *
 * within linear bounds. Each of the `width` coordinates is a problem of its own (Heidrich 1995,
 * chapter 5).
 *
 *   least_squares.c      solves it in L2 by Cholesky, or by band_qr.c if it is ill-conditioned;
 *   coordinate.c         poses any other norm or bounds as a linear or quadratic program;
 *   interior_point.c     solves that, and sifting.c keeps it to the few rows that matter;
 *   simplex.c            finishes a linear program exactly, with GLPK.
 */
#ifndef SP_SERVER_NUMERIC_SOLVE_PROBLEM_H
#define SP_SERVER_NUMERIC_SOLVE_PROBLEM_H

#include "protocol/base/context.h"
#include "server/numeric/solve/design.h"

/* In the order of the option "norm". With row weights w, the error of residuals r is the sum of
 * w r^2, the sum of w |r|, or the largest w |r|. */
typedef enum {
    SP_L2,
    SP_L1,
    SP_LINF
} sp_norm;

/* low <= rows * x <= high. Each side has a row of `width` for each of `rows`, may hold infinities,
 * and may be NULL. */
typedef struct {
    sp_design rows;
    const double *low, *high;
} sp_bounds;

/* Only the first three fields are needed. */
typedef struct {
    sp_design design;
    size_t width;
    const double *values;  /* a row of `width` for each of the design's */
    const double *weights; /* of the rows: positive, or NULL */
    sp_norm norm;
    /* The design's rows sum to 1 and the penalty's to 0, as a spline's do. The values are then
     * centred, so that a large offset costs no digits. */
    bool centred;
    /* Usually bending. Even without smoothing it decides whatever the rows leave open; if it has
     * no rows, the size of x does. */
    sp_design penalty;
    double smoothing;
    const bool *held; /* the columns whose x stays as the caller set it, or NULL */
    sp_bounds bounds;
    bool rough; /* a trial within a search: six digits of the least error will do */
    /* Where to put the effective degrees of freedom, which are the trace of the hat matrix; or
     * NULL. Only for L2 with smoothing, and with nothing held or bounded. */
    double *effective_dof;
} sp_problem;

typedef struct {
    double *points; /* the caller's room for x: a row of `width` for each column */
    bool bridged;   /* the rows left part of x open */
} sp_solution;

/* Solves the problem. Where L1 or Linf has many optima, it gives one from their middle. */
bool sp_solve(sp_context *cx, const sp_problem *problem, sp_solution *solution);

/* After a failure within a search, to which a trial without a solution is merely a bad one: clears
 * such an error. False for any other, such as a cancellation. */
bool sp_forgive_failed_fit(sp_context *cx);

typedef struct {
    double by_coordinate; /* over all coordinates, as sp_solve() makes it least */
    double by_distance;   /* over the lengths of the rows' residuals */
} sp_misfit;

/* The error of these points in the problem's norm, without the penalty. For L2 it is the root. */
sp_misfit sp_problem_misfit(sp_pool *pool, const sp_problem *problem, const double *points);

#endif
