/* Expressions on numbers. */
#include "server/expr/step.h"

#include <math.h>
#include <string.h>

/* Points that go through each step together, so that choosing the operation costs little. */
enum {
    BLOCK = 64
};

static double log_gamma(double a) {
    int sign;
    return lgamma_r(a, &sign);
}

/* pow() makes 1 of NaN^0 and 1^NaN, but what is not real must stay so. */
static double power(double base, double exponent) {
    return isunordered(base, exponent) ? NAN : pow(base, exponent);
}

static double truth(bool holds, double a, double b) {
    return isunordered(a, b) ? NAN : holds ? 1.0 : 0.0;
}

#define OPERATIONS(X)                                                                              \
    X(SP_OP_NEGATE, -a)                                                                            \
    X(SP_OP_SQUARE, (a * a))                                                                       \
    X(SP_OP_SQRT, sqrt(a))                                                                         \
    X(SP_OP_CBRT, cbrt(a))                                                                         \
    X(SP_OP_EXP, exp(a))                                                                           \
    X(SP_OP_EXPM1, expm1(a))                                                                       \
    X(SP_OP_LOG, log(a))                                                                           \
    X(SP_OP_LOG1P, log1p(a))                                                                       \
    X(SP_OP_LOG2, log2(a))                                                                         \
    X(SP_OP_LOG10, log10(a))                                                                       \
    X(SP_OP_SIN, sin(a))                                                                           \
    X(SP_OP_COS, cos(a))                                                                           \
    X(SP_OP_TAN, tan(a))                                                                           \
    X(SP_OP_ASIN, asin(a))                                                                         \
    X(SP_OP_ACOS, acos(a))                                                                         \
    X(SP_OP_ATAN, atan(a))                                                                         \
    X(SP_OP_SINH, sinh(a))                                                                         \
    X(SP_OP_COSH, cosh(a))                                                                         \
    X(SP_OP_TANH, tanh(a))                                                                         \
    X(SP_OP_SECH, 1 / cosh(a))                                                                     \
    X(SP_OP_ASINH, asinh(a))                                                                       \
    X(SP_OP_ACOSH, acosh(a))                                                                       \
    X(SP_OP_ATANH, atanh(a))                                                                       \
    X(SP_OP_SINC, a == 0 ? 1 : sin(a) / a)                                                         \
    X(SP_OP_ERF, erf(a))                                                                           \
    X(SP_OP_ERFC, erfc(a))                                                                         \
    X(SP_OP_GAMMA, tgamma(a))                                                                      \
    X(SP_OP_LGAMMA, log_gamma(a))                                                                  \
    X(SP_OP_ABS, fabs(a))                                                                          \
    X(SP_OP_SIGN, a > 0 ? 1 : a < 0 ? -1 : a)                                                      \
    X(SP_OP_FLOOR, floor(a))                                                                       \
    X(SP_OP_ROUND, round(a))                                                                       \
    X(SP_OP_ADD, a + b)                                                                            \
    X(SP_OP_SUBTRACT, a - b)                                                                       \
    X(SP_OP_MULTIPLY, (a * b))                                                                     \
    X(SP_OP_DIVIDE, a / b)                                                                         \
    X(SP_OP_POWER, power(a, b))                                                                    \
    X(SP_OP_MIN, isunordered(a, b) ? NAN : SP_MIN(a, b))                                           \
    X(SP_OP_MAX, isunordered(a, b) ? NAN : SP_MAX(a, b))                                           \
    X(SP_OP_ATAN2, atan2(a + 0.0, b))                                                              \
    X(SP_OP_BESSEL_J, jn((int)a, b))                                                               \
    X(SP_OP_BESSEL_Y, yn((int)a, b))                                                               \
    X(SP_OP_LESS, truth(a < b, a, b))                                                              \
    X(SP_OP_AT_MOST, truth(a <= b, a, b))                                                          \
    X(SP_OP_EQUAL, truth(a == b, a, b))                                                            \
    X(SP_OP_SELECT, isnan(a) ? NAN : a != 0 ? b : c)

static inline __attribute__((always_inline)) double apply(sp_op op, double a, double b, double c) {
    switch (op) {
#define ONE(name, formula)                                                                         \
    case name:                                                                                     \
        return formula;
        OPERATIONS(ONE)
    default:
        return NAN;
    }
}

static void apply_to_block(sp_op op, const double *first, const double *second, const double *third,
                           size_t count, double *restrict results) {
    double a, b, c;
    switch (op) {
#define EACH(name, formula)                                                                        \
    case name:                                                                                     \
        for (size_t i = 0; i < count; i++) {                                                       \
            a = first[i], b = second[i], c = third[i];                                             \
            (void)b, (void)c;                                                                      \
            results[i] = formula;                                                                  \
        }                                                                                          \
        break;
        OPERATIONS(EACH)
    default:
        break;
    }
}

double *sp_expr_workspace(sp_pool *pool, const sp_expr *expr) {
    return SP_NEW(pool, double, (expr->count * BLOCK));
}

double sp_op_apply(sp_op op, double a, double b, double c) {
    return apply(op, a, b, c);
}

void sp_expr_at(const sp_expr *expr, double *workspace, const double *variables, double *values) {
    for (size_t i = 0; i < expr->count; i++) {
        const sp_step *step = &expr->steps[i];
        if (step->op == SP_OP_CONSTANT)
            workspace[i] = step->number;
        else if (step->op == SP_OP_VARIABLE)
            workspace[i] = variables[(size_t)step->number];
        else
            workspace[i] = apply(step->op, workspace[step->operands[0]],
                                 workspace[step->operands[1]], workspace[step->operands[2]]);
    }
    for (size_t c = 0; c < expr->width; c++)
        values[c] = workspace[expr->results[c]];
}

void sp_expr_many(const sp_expr *expr, double *workspace, const double *const *variables,
                  size_t count, double *values) {
    for (size_t first = 0; first < count; first += BLOCK) {
        size_t size = SP_MIN(count - first, (size_t)BLOCK);
        for (size_t i = 0; i < expr->count; i++) {
            const sp_step *step = &expr->steps[i];
            double *row = workspace + i * BLOCK;
            if (step->op == SP_OP_VARIABLE)
                memcpy(row, variables[(size_t)step->number] + first, size * sizeof *row);
            else if (step->op != SP_OP_CONSTANT)
                apply_to_block(step->op, workspace + step->operands[0] * BLOCK,
                               workspace + step->operands[1] * BLOCK,
                               workspace + step->operands[2] * BLOCK, size, row);
            else if (first == 0)
                for (size_t k = 0; k < size; k++)
                    row[k] = step->number;
        }
        for (size_t c = 0; c < expr->width; c++)
            for (size_t k = 0; k < size; k++)
                values[(first + k) * expr->width + c] = workspace[expr->results[c] * BLOCK + k];
    }
}
