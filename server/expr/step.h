/* The steps that an expression is made of, and how a list of them is built. */
#ifndef SP_SERVER_EXPR_STEP_H
#define SP_SERVER_EXPR_STEP_H

#include "protocol/nurbs/curve.h"
#include "server/expr/expr.h"

/* Every other function of the language is written in terms of these (vocabulary.c). */
typedef enum {
    SP_OP_CONSTANT,
    SP_OP_VARIABLE,
    /* One operand. */
    SP_OP_NEGATE,
    SP_OP_SQUARE,
    SP_OP_SQRT,
    SP_OP_CBRT,
    SP_OP_EXP,
    SP_OP_EXPM1,
    SP_OP_LOG,
    SP_OP_LOG1P,
    SP_OP_LOG2,
    SP_OP_LOG10,
    SP_OP_SIN,
    SP_OP_COS,
    SP_OP_TAN,
    SP_OP_ASIN,
    SP_OP_ACOS,
    SP_OP_ATAN,
    SP_OP_SINH,
    SP_OP_COSH,
    SP_OP_TANH,
    SP_OP_SECH,
    SP_OP_ASINH,
    SP_OP_ACOSH,
    SP_OP_ATANH,
    SP_OP_SINC,
    SP_OP_ERF,
    SP_OP_ERFC,
    SP_OP_GAMMA,
    SP_OP_LGAMMA,
    SP_OP_ABS,
    SP_OP_SIGN,
    SP_OP_FLOOR,
    SP_OP_ROUND,
    /* Two. */
    SP_OP_ADD,
    SP_OP_SUBTRACT,
    SP_OP_MULTIPLY,
    SP_OP_DIVIDE,
    SP_OP_POWER,
    SP_OP_ATAN2,
    SP_OP_BESSEL_J, /* of a constant whole order, and an argument */
    SP_OP_BESSEL_Y,
    SP_OP_LESS, /* comparisons give 1 or 0; the second operand is always 0 */
    SP_OP_AT_MOST,
    SP_OP_EQUAL,
    /* Three. */
    SP_OP_SELECT, /* the second if the first is not 0, else the third */
    SP_OP_MIN,    /* of the first two; the third is their difference */
    SP_OP_MAX
} sp_op;

#define SP_MAX_BESSEL_ORDER 200

struct sp_step {
    sp_op op;
    sp_op origin; /* of a constant: the operation on `operands` that was folded into it, if any */
    size_t operands[3]; /* earlier steps; those that the operation does not take are 0 */
    double number;      /* a constant's value, or a variable's index */
    /* Of a constant, which `number` may only approach: */
    sp_range bounds;
    const char *literal; /* without an origin: how it is written, if no double is exact */
    bool settled;        /* ball arithmetic would add nothing to `number` and `bounds` */
};

/* The operation as it was written, before constants were folded. */
static inline sp_op sp_written_op(const sp_step *step) {
    return step->op == SP_OP_CONSTANT ? step->origin : step->op;
}

/* Whether a step is a constant that its `number` gives exactly. */
static inline bool sp_is_exact_constant(const sp_step *step) {
    return step->op == SP_OP_CONSTANT && step->bounds.low == step->bounds.high;
}

/* How many operands an operation takes. */
static inline size_t sp_op_arity(sp_op op) {
    return op <= SP_OP_VARIABLE ? 0 : op < SP_OP_ADD ? 1 : op < SP_OP_SELECT ? 2 : 3;
}

/* An operation with operands, on numbers. Those that it does not take are ignored. */
double sp_op_apply(sp_op op, double a, double b, double c);

/* A list of steps in the making; start with {.pool = pool}. */
typedef struct {
    sp_pool *pool;
    sp_step *steps;
    size_t count;
} sp_builder;

/* Each of these gives the index of a step. Constants are folded, and a step that exists already
 * is not added again. */
size_t sp_build_constant(sp_builder *builder, double value);
size_t sp_build_literal(sp_builder *builder, const char *literal, double value); /* see folding.h */
size_t sp_build_variable(sp_builder *builder, size_t index);
size_t sp_build_unary(sp_builder *builder, sp_op op, size_t a);
size_t sp_build_binary(sp_builder *builder, sp_op op, size_t a, size_t b);
size_t sp_build_select(sp_builder *builder, size_t condition, size_t then, size_t otherwise);

/* A step. If it is a constant that doubles leave in doubt, ball arithmetic first works it out. */
const sp_step *sp_build_settle(sp_builder *builder, size_t index);

/* Adds an expression's steps with the steps `variables` in the place of its variables, and gives
 * the steps of its components. */
void sp_build_expr(sp_builder *builder, const sp_expr *expr, const size_t *variables,
                   size_t *results);

/* The expression on logarithmic axes: the marked variables and components stand for their log10. */
sp_expr sp_expr_in_logarithms(sp_pool *pool, const sp_expr *expr, const bool *variables,
                              const bool *components);

/* The expression with these components, without the steps that they do not need. */
sp_expr sp_build_finish(sp_builder *builder, const size_t *results, size_t width);

#endif
