/*
 * Expressions in ball arithmetic: each number is a midpoint of many digits and a radius that bounds
 * its error, and neither can overflow. The precision rises until the radius is small enough.
 */
#ifndef SP_SERVER_EXPR_BALLS_H
#define SP_SERVER_EXPR_BALLS_H

#include "server/expr/expr.h"

typedef enum {
    SP_FOUND,
    SP_NOT_REAL,  /* the expression has no real value there */
    SP_TOO_LARGE, /* beyond SP_LARGEST_VALUE */
    SP_UNDECIDED  /* even the highest precision does not tell */
} sp_outcome;

/* The values of the variables. The first is moved by direction * 2^-depth, which may be far less
 * than the distance between doubles. */
typedef struct {
    double variables[SP_EXPR_MAX_VARIABLES];
    int direction, depth;
} sp_ball_place;

typedef struct sp_balls sp_balls;

/* Room to work in, for one thread, or NULL if Arb is not installed. It borrows the steps. */
sp_balls *sp_balls_new(sp_pool *pool, const sp_expr *expr);

/* The components as doubles, each with a bound on its error, which is within `allowed` or at the
 * rounding of a double. Where `allowed` is 0, a whole number is also told from its neighbours. A
 * value may be infinite, and the outcome is never SP_TOO_LARGE. */
sp_outcome sp_balls_evaluate(sp_balls *balls, sp_ball_place place, const double *allowed,
                             double *values, double *errors);

/* The work done so far, in evaluations at the lowest precision. */
size_t sp_balls_work(const sp_balls *balls);

/* After an evaluation: a hash of the side that each step took of each place where it jumps, has a
 * pole or ends. Where it is the same, the same analytic formula is likely to hold in between. */
uint64_t sp_balls_branch(const sp_balls *balls);

#endif
