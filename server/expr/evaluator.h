/*
 * True values of an expression. Doubles are tried first, and intervals bound their error. Where
 * they overflow, underflow or cancel by more than the caller can accept, ball arithmetic takes
 * over.
 */
#ifndef SP_SERVER_EXPR_EVALUATOR_H
#define SP_SERVER_EXPR_EVALUATOR_H

#include "server/expr/balls.h"
#include "server/expr/series.h"

/* Beyond this a value counts as infinite, and below the second figure as 0. */
#define SP_LARGEST_VALUE 1e298
#define SP_SMALLEST_VALUE 1e-298

/* An error will do if it is within the component's `absolute` or within the share `relative` of its
 * value. Zeroed, it asks for all that a double can hold, give or take a few digits. */
typedef struct {
    double absolute[SP_EXPR_MAX_WIDTH], relative;
} sp_accuracy;

/* For one thread. Arb's memory goes with the pool, which that thread should free. */
typedef struct {
    sp_pool *pool;
    sp_expr expr;
    double *numbers;
    sp_series *series;
    sp_balls *balls;  /* once they have been needed */
    bool lacks_arb;   /* they were needed, but Arb is not installed */
    size_t ball_work; /* see sp_balls_work() */
} sp_evaluator;

/* An evaluator that borrows the expression's steps. */
sp_evaluator *sp_evaluator_new(sp_pool *pool, const sp_expr *expr);

/* `variables` holds two numbers, whether or not the expression has two.
 * Sets the components and bounds on their errors if the outcome is SP_FOUND; else the components
 * are NaN, or infinite if too large. An error is infinite where only the conventions of floating
 * point give a value, as they do to atan(1/0). */
sp_outcome sp_evaluate(sp_evaluator *evaluator, const double *variables,
                       const sp_accuracy *accuracy, double *values, double *errors);

/* The same in ball arithmetic alone. `branch`, unless NULL, gets sp_balls_branch(). */
sp_outcome sp_evaluate_in_balls(sp_evaluator *evaluator, sp_ball_place place,
                                const sp_accuracy *accuracy, double *values, double *errors,
                                uint64_t *branch);

/* Warns if values went missing for want of Arb. */
void sp_note_lack_of_arb(sp_context *cx, const sp_evaluator *evaluator);

#endif
