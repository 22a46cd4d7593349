#include "server/expr/ball_operations.h"

/* The operations that Arb has under the same definition. */
#define UNARY_OPERATIONS(X)                                                                        \
    X(SP_OP_SQRT, arb_sqrt)                                                                        \
    X(SP_OP_EXP, arb_exp)                                                                          \
    X(SP_OP_EXPM1, arb_expm1)                                                                      \
    X(SP_OP_LOG, arb_log)                                                                          \
    X(SP_OP_LOG1P, arb_log1p)                                                                      \
    X(SP_OP_SIN, arb_sin)                                                                          \
    X(SP_OP_COS, arb_cos)                                                                          \
    X(SP_OP_TAN, arb_tan)                                                                          \
    X(SP_OP_ASIN, arb_asin)                                                                        \
    X(SP_OP_ACOS, arb_acos)                                                                        \
    X(SP_OP_ATAN, arb_atan)                                                                        \
    X(SP_OP_SINH, arb_sinh)                                                                        \
    X(SP_OP_COSH, arb_cosh)                                                                        \
    X(SP_OP_TANH, arb_tanh)                                                                        \
    X(SP_OP_SECH, arb_sech)                                                                        \
    X(SP_OP_ASINH, arb_asinh)                                                                      \
    X(SP_OP_ACOSH, arb_acosh)                                                                      \
    X(SP_OP_ATANH, arb_atanh)                                                                      \
    X(SP_OP_SINC, arb_sinc)                                                                        \
    X(SP_OP_ERF, arb_hypgeom_erf)                                                                  \
    X(SP_OP_GAMMA, arb_gamma)                                                                      \
    X(SP_OP_FLOOR, arb_floor)

#define BINARY_OPERATIONS(X)                                                                       \
    X(SP_OP_ADD, arb_add)                                                                          \
    X(SP_OP_SUBTRACT, arb_sub)                                                                     \
    X(SP_OP_MULTIPLY, arb_mul)                                                                     \
    X(SP_OP_DIVIDE, arb_div)                                                                       \
    X(SP_OP_POWER, arb_pow)                                                                        \
    X(SP_OP_ATAN2, arb_atan2)                                                                      \
    X(SP_OP_MIN, arb_min)                                                                          \
    X(SP_OP_MAX, arb_max)                                                                          \
    X(SP_OP_BESSEL_J, arb_hypgeom_bessel_j)                                                        \
    X(SP_OP_BESSEL_Y, arb_hypgeom_bessel_y)

#define APPLY_UNARY(op, function)                                                                  \
    case op:                                                                                       \
        o->arb->function(result, o->a, o->precision);                                              \
        break;

#define APPLY_BINARY(op, function)                                                                 \
    case op:                                                                                       \
        o->arb->function(result, o->a, o->b, o->precision);                                        \
        break;

/* The cube root and rounding are odd, and are worked out on the absolute value. */
static void apply_odd(const sp_ball_operation *o, arb_ptr result) {
    const sp_arb *arb = o->arb;
    arb->arb_abs(result, o->a);
    if (o->op == SP_OP_ROUND) {
        arb->arb_set_d(o->spare, 0.5);
        arb->arb_add(result, result, o->spare, o->precision);
        arb->arb_floor(result, result, o->precision);
    } else if (!arb->arb_is_zero(result)) {
        arb->arb_root_ui(result, result, 3, o->precision);
    }
    arb->arb_sgn(o->spare, o->a);
    arb->arb_mul(result, result, o->spare, o->precision);
}

static void apply_log_gamma(const sp_ball_operation *o, arb_ptr result) {
    const sp_arb *arb = o->arb;
    if (arb->arb_is_positive(o->a)) {
        arb->arb_lgamma(result, o->a, o->precision);
        return;
    }
    arb->arb_gamma(result, o->a, o->precision);
    arb->arb_abs(result, result);
    arb->arb_log(result, result, o->precision);
}

/* Arb's own bound on what the radius does grows useless far out in the tail. The slope of log erfc
 * is within 2 (|x| + 1). */
static void apply_erfc(const sp_ball_operation *o, arb_ptr result) {
    const sp_arb *arb = o->arb;
    arb->arb_get_mid_arb(result, o->a);
    arb->arb_sub(o->spare, o->a, result, o->precision);
    arb->arb_abs(result, o->a);
    arb->arb_add_si(result, result, 1, o->precision);
    arb->arb_mul(o->spare, o->spare, result, o->precision);
    arb->arb_mul_2exp_si(o->spare, o->spare, 1);
    arb->arb_exp(o->spare, o->spare, o->precision);
    arb->arb_get_mid_arb(result, o->a);
    arb->arb_hypgeom_erfc(result, result, o->precision);
    arb->arb_mul(result, result, o->spare, o->precision);
}

static void set_truth(const sp_arb *arb, bool surely, bool surely_not, arb_ptr result) {
    if (surely || surely_not)
        arb->arb_set_si(result, surely);
    else
        arb->arb_indeterminate(result);
}

static void apply_derived(const sp_ball_operation *o, arb_ptr result) {
    const sp_arb *arb = o->arb;
    arb_srcptr a = o->a;
    switch (o->op) {
    case SP_OP_NEGATE:
        arb->arb_neg(result, a);
        break;
    case SP_OP_ABS:
        arb->arb_abs(result, a);
        break;
    case SP_OP_SIGN:
        arb->arb_sgn(result, a);
        break;
    case SP_OP_SQUARE:
        arb->arb_mul(result, a, a, o->precision);
        break;
    case SP_OP_LOG2:
    case SP_OP_LOG10:
        arb->arb_log_base_ui(result, a, o->op == SP_OP_LOG2 ? 2 : 10, o->precision);
        break;
    case SP_OP_LGAMMA:
        apply_log_gamma(o, result);
        break;
    case SP_OP_ERFC:
        apply_erfc(o, result);
        break;
    case SP_OP_LESS:
        set_truth(arb, arb->arb_is_negative(a), arb->arb_is_nonnegative(a), result);
        break;
    case SP_OP_AT_MOST:
        set_truth(arb, arb->arb_is_nonpositive(a), arb->arb_is_positive(a), result);
        break;
    case SP_OP_EQUAL:
        set_truth(arb, arb->arb_is_zero(a), arb->arb_is_nonzero(a), result);
        break;
    default:
        apply_odd(o, result);
    }
}

void sp_ball_apply(const sp_ball_operation *o, arb_ptr result) {
    switch (o->op) {
        UNARY_OPERATIONS(APPLY_UNARY)
        BINARY_OPERATIONS(APPLY_BINARY)
    default:
        apply_derived(o, result);
    }
}

/* The first operand, or its absolute value, plus a whole number. */
static arb_srcptr shifted(const sp_ball_operation *o, bool absolute, slong shift) {
    (absolute ? o->arb->arb_abs : o->arb->arb_set)(o->spare, o->a);
    o->arb->arb_add_si(o->spare, o->spare, shift, o->precision);
    return o->spare;
}

bool sp_ball_is_undefined(const sp_ball_operation *o) {
    const sp_arb *arb = o->arb;
    switch (o->op) {
    case SP_OP_SQRT:
        return arb->arb_is_negative(o->a);
    case SP_OP_LOG:
    case SP_OP_LOG2:
    case SP_OP_LOG10:
        return arb->arb_is_nonpositive(o->a);
    case SP_OP_LOG1P:
        return arb->arb_is_nonpositive(shifted(o, false, 1));
    case SP_OP_ASIN:
    case SP_OP_ACOS:
        return arb->arb_is_positive(shifted(o, true, -1));
    case SP_OP_ATANH:
        return arb->arb_is_nonnegative(shifted(o, true, -1));
    case SP_OP_ACOSH:
        return arb->arb_is_negative(shifted(o, false, -1));
    case SP_OP_GAMMA:
    case SP_OP_LGAMMA:
        return arb->arb_is_int(o->a) && arb->arb_is_nonpositive(o->a);
    case SP_OP_DIVIDE:
        return arb->arb_is_zero(o->b);
    case SP_OP_POWER:
        return (arb->arb_is_zero(o->a) && arb->arb_is_negative(o->b)) ||
               (arb->arb_is_negative(o->a) && !arb->arb_contains_int(o->b));
    case SP_OP_BESSEL_Y:
        return arb->arb_is_nonpositive(o->b);
    default:
        return false;
    }
}
