/* Expressions as polynomials. */
#include "server/expr/step.h"

#include <math.h>

static size_t degree_of_step(const sp_expr *expr, const sp_step *step, const size_t *degrees) {
    size_t a = degrees[step->operands[0]], b = degrees[step->operands[1]];
    const sp_step *second = &expr->steps[step->operands[1]];
    bool natural = sp_is_exact_constant(second) && second->number >= 0 &&
                   second->number < SP_NO_POLYNOMIAL && second->number == floor(second->number);
    switch (step->op) {
    case SP_OP_CONSTANT:
        return 0;
    case SP_OP_VARIABLE:
        return 1;
    case SP_OP_NEGATE:
        return a;
    case SP_OP_SQUARE:
        return 2 * a;
    case SP_OP_ADD:
    case SP_OP_SUBTRACT:
        return SP_MAX(a, b);
    case SP_OP_MULTIPLY:
        return a + b;
    case SP_OP_DIVIDE:
        return b == 0 ? a : SP_NO_POLYNOMIAL;
    case SP_OP_POWER:
        return natural ? a * (size_t)second->number : SP_NO_POLYNOMIAL;
    default:
        return SP_NO_POLYNOMIAL;
    }
}

size_t sp_expr_degree(sp_pool *pool, const sp_expr *expr) {
    size_t *degrees = SP_NEW(pool, size_t, expr->count), degree = 0;
    for (size_t i = 0; i < expr->count; i++) {
        size_t own = degree_of_step(expr, &expr->steps[i], degrees);
        degrees[i] = SP_MIN(own, (size_t)SP_NO_POLYNOMIAL);
    }
    for (size_t c = 0; c < expr->width; c++)
        degree = SP_MAX(degree, degrees[expr->results[c]]);
    return degree;
}
