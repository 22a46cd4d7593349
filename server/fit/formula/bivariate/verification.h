/*
 * The last stage of a surface's fit: the finished NURBS against true values of the expression, at
 * places that the fitter did not choose. It uses nothing of the fitter.
 */
#ifndef SP_SERVER_FIT_FORMULA_BIVARIATE_VERIFICATION_H
#define SP_SERVER_FIT_FORMULA_BIVARIATE_VERIFICATION_H

#include "protocol/plot/plot.h"
#include "server/expr/evaluator.h"
#include "server/fit/formula/bivariate/bivariate.h"

typedef struct {
    sp_evaluator *function;
    const sp_range *domain;
    const sp_value_window *window;
    double visible[3]; /* the least difference that counts, in each of the function's components */
} sp_surface_verification;

typedef struct {
    sp_place *places; /* in the function's variables; the first is the worst */
    size_t count;
    double largest; /* difference */
} sp_misses;

/* Finds where the surfaces, which together stand for the function, differ visibly from it. */
sp_misses sp_verify_surfaces(sp_pool *pool, const sp_surface_verification *verification,
                             const sp_object *surfaces, size_t count);

#endif
