/*
 * A linear or quadratic program for one coordinate of a problem, as a step x from a first fit:
 *
 *     least  error(residuals - design * x) + x * hessian * x / 2 - linear_term * x
 *     with   constraints * x >= lower_bounds
 *
 * Row weights are multiplied in, and the residuals are about 1 in size.
 */
#ifndef SP_SERVER_NUMERIC_SOLVE_QUADRATIC_PROGRAM_H
#define SP_SERVER_NUMERIC_SOLVE_QUADRATIC_PROGRAM_H

#include "server/numeric/solve/problem.h"

typedef struct {
    sp_norm norm; /* in L2 the design has no rows: the error is part of the Hessian */
    sp_design design;
    const double *residuals;
    sp_symmetric hessian; /* as wide as any row of the design or the constraints */
    bool quadratic;       /* the Hessian is not all zeros */
    const double *linear_term;
    sp_design constraints;
    const double *lower_bounds;
    const bool *held; /* the columns whose step is 0, or NULL */
    double precision; /* the share of the error by which a solution may miss the optimum */
} sp_qp;

/* residuals - design * x. */
double *sp_qp_residuals(sp_pool *pool, const sp_qp *program, const double *x);

/* constraints * x - lower_bounds: negative where a constraint is broken. */
double *sp_qp_slacks(sp_pool *pool, const sp_qp *program, const double *x);

/* The size of the worst broken constraint, or 0. */
double sp_qp_violation(sp_pool *pool, const sp_qp *program, const double *x);

/* The program on the `count` rows listed. In L1, each row left out is taken to keep the sign that
 * it has in `signs`, unless that is NULL. */
sp_qp sp_qp_part(sp_pool *pool, const sp_qp *program, const size_t *rows, size_t count,
                 const double *signs);

#endif
