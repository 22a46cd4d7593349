/* GLPK behind a guard: whatever goes wrong in it neither prints nor ends the process. */
#ifndef SP_SERVER_NUMERIC_SOLVE_GLPK_H
#define SP_SERVER_NUMERIC_SOLVE_GLPK_H

#include "protocol/base/context.h"

#include <stdint.h>

/* A variable between bounds, which may be infinite. */
typedef struct {
    double gain, low, high;
    size_t count; /* of its coefficients in the equations, none of which it may name twice */
    const uint32_t *equations;
    const double *coefficients;
} sp_lp_variable;

/* The greatest sum of gain * variable under linear equations. Numbers should be about 1. */
typedef struct {
    size_t equation_count, variable_count;
    const double *rhs; /* of the equations; NaN for one that is to be ignored */
    const sp_lp_variable *variables;
} sp_lp;

typedef enum {
    SP_LP_SOLVED,
    SP_LP_UNSOLVED, /* there is no optimum, or GLPK did not find it */
    SP_LP_STOPPED   /* the context has the error */
} sp_lp_outcome;

/* Solves by the dual simplex method, and writes each equation's multiplier. */
sp_lp_outcome sp_lp_solve(sp_context *cx, const sp_lp *lp, double *multipliers);

#endif
