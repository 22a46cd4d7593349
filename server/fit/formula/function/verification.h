/*
 * The last stage of a fit: the finished NURBS against true values of the function, at places that
 * the fitter did not choose. It uses nothing of the fitter, so that no one mistake can mislead
 * both.
 */
#ifndef SP_SERVER_FIT_FORMULA_FUNCTION_VERIFICATION_H
#define SP_SERVER_FIT_FORMULA_FUNCTION_VERIFICATION_H

#include "server/expr/evaluator.h"
#include "server/numeric/ranges.h"

/* A difference of this share of the view is visible: it is a quarter of a pixel in 600. */
#define SP_VISIBLE 4e-4

typedef struct {
    sp_evaluator *function;
    sp_range domain;
    const sp_curve *curves; /* of the function's width, in rising order of the variable */
    size_t count;
    sp_ranges exempt; /* the stretches that are proven, or are true values already */
    sp_range view[SP_EXPR_MAX_WIDTH];
    double visible[SP_EXPR_MAX_WIDTH]; /* the least difference that counts */
} sp_verification;

/* Finds the stretches where a curve differs visibly from the function, where there is a curve but
 * no value, and where there is a value in view but no curve. False if the work is called off. */
bool sp_verify(sp_context *cx, const sp_verification *verification, sp_ranges *wrong);

#endif
