#include "server/expr/balls.h"

#include "server/expr/ball_operations.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* In bits. The last covers all that can cancel between numbers of the size of doubles. */
static const slong PRECISIONS[] = {128, 512, 2048};
/* No precision can prove that sin(x)^2 + cos(x)^2 is 1. At the last one, a ball with a radius below
 * 2 to this power that holds a multiple of 1/2 is taken to be that multiple. */
static const slong SNAPPING_EXPONENT = -1800;
/* The constant `inf` is 2 to this power, which compares, divides and saturates as infinity does. */
static const slong INFINITE_EXPONENT = 1L << 30;

typedef struct {
    arb_t ball;
    bool undefined;
    slong precision; /* at which a constant was last worked out */
} slot;

struct sp_balls {
    sp_arb arb;
    sp_expr expr;
    slot *slots;
    arb_t spare;
    size_t work;
};

/* Arb's caches belong to the thread, which may end without another word. */
static void release(void *object) {
    sp_balls *balls = object;
    for (size_t i = 0; i < balls->expr.count; i++)
        balls->arb.arb_clear(balls->slots[i].ball);
    balls->arb.arb_clear(balls->spare);
    balls->arb.flint_cleanup();
}

sp_balls *sp_balls_new(sp_pool *pool, const sp_expr *expr) {
    sp_balls *balls = SP_NEW(pool, sp_balls, 1);
    if (!sp_load_arb(&balls->arb))
        return NULL;
    balls->expr = *expr;
    balls->slots = SP_NEW(pool, slot, expr->count);
    for (size_t i = 0; i < expr->count; i++)
        balls->arb.arb_init(balls->slots[i].ball);
    balls->arb.arb_init(balls->spare);
    sp_pool_defer(pool, release, balls);
    return balls;
}

static void set_literal(const sp_arb *arb, const sp_step *step, slong precision, slot *result) {
    result->undefined = isnan(step->number);
    if (!step->literal) {
        arb->arb_set_d(result->ball,
                       isinf(step->number) ? copysign(1, step->number) : step->number);
        arb->arb_mul_2exp_si(result->ball, result->ball,
                             isinf(step->number) ? INFINITE_EXPONENT : 0);
    } else if (sp_same(step->literal, "pi")) {
        arb->arb_const_pi(result->ball, precision);
    } else if (sp_same(step->literal, "e")) {
        arb->arb_const_e(result->ball, precision);
    } else if (arb->arb_set_str(result->ball, step->literal, precision) != 0) {
        arb->arb_indeterminate(result->ball);
    }
}

static void set_variable(sp_balls *balls, const sp_ball_place *place, size_t index, arb_ptr ball) {
    const sp_arb *arb = &balls->arb;
    arb->arb_set_d(ball, place->variables[index]);
    if (index > 0 || !place->direction)
        return;
    arb->arb_set_si(balls->spare, place->direction);
    arb->arb_mul_2exp_si(balls->spare, balls->spare, -place->depth);
    arb->arb_add(ball, ball, balls->spare, ARF_PREC_EXACT);
}

/* The branch that is not taken may do as it likes. */
static void choose(const sp_balls *balls, const sp_step *step, slot *result) {
    const sp_arb *arb = &balls->arb;
    const slot *condition = &balls->slots[step->operands[0]];
    bool otherwise = arb->arb_is_zero(condition->ball);
    const slot *chosen = &balls->slots[step->operands[1 + otherwise]];
    bool decided = otherwise || arb->arb_is_nonzero(condition->ball);
    result->undefined = condition->undefined || (decided && chosen->undefined);
    if (decided)
        arb->arb_set(result->ball, chosen->ball);
    else
        arb->arb_indeterminate(result->ball);
}

static void apply(sp_balls *balls, const sp_step *step, sp_op op, slong precision, slot *result) {
    const sp_arb *arb = &balls->arb;
    const slot *a = &balls->slots[step->operands[0]];
    const slot *b = sp_op_arity(op) > 1 ? &balls->slots[step->operands[1]] : a;
    sp_ball_operation operation = {arb, op, a->ball, b->ball, balls->spare, precision};
    bool finite = arb->arb_is_finite(a->ball) && arb->arb_is_finite(b->ball);
    result->undefined =
        a->undefined || b->undefined || (finite && sp_ball_is_undefined(&operation));
    if (finite && !result->undefined)
        sp_ball_apply(&operation, result->ball);
    else
        arb->arb_indeterminate(result->ball);
}

static void snap(sp_balls *balls, arb_ptr ball) {
    const sp_arb *arb = &balls->arb;
    if (arb->arb_is_exact(ball) || !arb->arb_is_finite(ball) ||
        arb->mag_cmp_2exp_si(arb_radref(ball), SNAPPING_EXPONENT) > 0 ||
        arb->arf_cmpabs_2exp_si(arb_midref(ball), DBL_MANT_DIG - 1) > 0)
        return;
    arb->arb_mul_2exp_si(balls->spare, ball, 1);
    if (arb->arb_contains_int(balls->spare))
        arb->arb_set_d(ball, round(arb->arf_get_d(arb_midref(balls->spare), ARF_RND_NEAR)) / 2);
}

/* A number that is far smaller than any rounding error is no 0, and a sum that holds it is no
 * identity, however near to a whole number it comes. */
static bool is_below_snapping(const sp_arb *arb, arb_srcptr ball) {
    return !arb->arb_is_zero(ball) && arb->arb_is_finite(ball) &&
           arb->arf_cmpabs_2exp_si(arb_midref(ball), SNAPPING_EXPONENT) < 0 &&
           (arb->arb_is_nonzero(ball) ||
            arb->mag_cmp_2exp_si(arb_radref(ball), 4 * SNAPPING_EXPONENT) < 0);
}

/* Nor is a quotient of huge values, as sinh(x) / cosh(x) is, whose distance from 1 is their inverse
 * square. */
static bool is_above_snapping(const sp_arb *arb, arb_srcptr ball) {
    return arb->arb_is_finite(ball) &&
           arb->arf_cmpabs_2exp_si(arb_midref(ball), -SNAPPING_EXPONENT / 2) > 0;
}

/* Nor is a function that has all but reached its asymptote. */
static bool saturates(const sp_balls *balls, const sp_step *step) {
    static const slong FAR_OUT = 4; /* as a power of 2 */
    sp_op op = sp_written_op(step);
    arb_srcptr operand = balls->slots[step->operands[0]].ball;
    return (op == SP_OP_TANH || op == SP_OP_ERF || op == SP_OP_ERFC || op == SP_OP_EXPM1) &&
           balls->arb.arf_cmpabs_2exp_si(arb_midref(operand), FAR_OUT) > 0;
}

static void run(sp_balls *balls, const sp_ball_place *place, slong precision, bool snapping) {
    for (size_t i = 0; i < balls->expr.count; i++) {
        const sp_step *step = &balls->expr.steps[i];
        slot *result = &balls->slots[i];
        sp_op op = sp_written_op(step);
        bool cached = step->op == SP_OP_CONSTANT && result->precision == precision;
        result->precision = precision;
        if (op == SP_OP_VARIABLE)
            set_variable(balls, place, (size_t)step->number, result->ball);
        else if (!cached && op == SP_OP_CONSTANT)
            set_literal(&balls->arb, step, precision, result);
        else if (!cached && op == SP_OP_SELECT)
            choose(balls, step, result);
        else if (!cached)
            apply(balls, step, op, precision, result);
        snapping = snapping && !is_below_snapping(&balls->arb, result->ball) &&
                   !is_above_snapping(&balls->arb, result->ball) && !saturates(balls, step);
        if (snapping && op != SP_OP_VARIABLE)
            snap(balls, result->ball);
    }
}

/* Sets the value and its error, and is true if more precision would add nothing. */
static bool read_ball(const sp_arb *arb, arb_srcptr ball, double allowed, bool last, double *value,
                      double *error) {
    if (!arb->arb_is_finite(ball))
        return false;
    bool exact = arb->arb_is_exact(ball),
         sharp = arb->arb_rel_accuracy_bits(ball) > DBL_MANT_DIG + 2;
    double middle = arb->arf_get_d(arb_midref(ball), ARF_RND_NEAR);
    double radius = arb->mag_get_d(arb_radref(ball));
    *value = arb->arb_is_nonzero(ball) ? middle : 0;
    bool whole = exact && arb->arb_is_int(ball) && fabs(middle) < 1 / DBL_EPSILON;
    *error = whole   ? 0
             : sharp ? fabs(middle) * DBL_EPSILON + DBL_TRUE_MIN
                     : 2 * radius + fabs(middle) * DBL_EPSILON;
    if (allowed == 0 && !last && !exact && fabs(middle) < 1 / DBL_EPSILON)
        return sharp && !arb->arb_contains_int(ball);
    return sharp || 2 * radius <= allowed;
}

sp_outcome sp_balls_evaluate(sp_balls *balls, sp_ball_place place, const double *allowed,
                             double *values, double *errors) {
    for (size_t rung = 0; rung < SP_COUNT(PRECISIONS); rung++) {
        bool last = rung + 1 == SP_COUNT(PRECISIONS), settled = true;
        balls->work += (size_t)(PRECISIONS[rung] / PRECISIONS[0]);
        run(balls, &place, PRECISIONS[rung] + place.depth, last && !place.direction);
        for (size_t c = 0; c < balls->expr.width; c++) {
            const slot *result = &balls->slots[balls->expr.results[c]];
            if (result->undefined)
                return SP_NOT_REAL;
            settled &=
                read_ball(&balls->arb, result->ball, allowed[c], last, &values[c], &errors[c]);
        }
        if (settled)
            return SP_FOUND;
    }
    return SP_UNDECIDED;
}

size_t sp_balls_work(const sp_balls *balls) {
    return balls->work;
}

static uint64_t sign_of(const sp_arb *arb, arb_srcptr ball) {
    return arb->arb_is_positive(ball) ? 1 : arb->arb_is_negative(ball) ? 2 : 0;
}

static uint64_t whole_part(const sp_arb *arb, arb_srcptr ball, double unit, double offset) {
    double whole = floor(arb->arf_get_d(arb_midref(ball), ARF_RND_FLOOR) / unit + offset) + 0.0;
    uint64_t bits;
    memcpy(&bits, &whole, sizeof bits);
    return bits ^ bits >> 32;
}

/* The signs of the operands of squares and absolute values stand for the zeros that these touch. */
static uint64_t side_taken(const sp_balls *balls, const sp_step *step, arb_srcptr result) {
    const sp_arb *arb = &balls->arb;
    arb_srcptr a = balls->slots[step->operands[0]].ball, b = balls->slots[step->operands[1]].ball;
    switch (step->op) {
    case SP_OP_DIVIDE:
        return sign_of(arb, b);
    case SP_OP_SQUARE:
    case SP_OP_POWER:
    case SP_OP_ABS:
    case SP_OP_SIGN:
    case SP_OP_ATAN2:
        return sign_of(arb, a);
    case SP_OP_TAN:
        return whole_part(arb, a, M_PI, 0.5);
    case SP_OP_GAMMA:
    case SP_OP_LGAMMA:
        return arb->arb_is_positive(a) ? 0 : whole_part(arb, a, 1, 0);
    case SP_OP_FLOOR:
    case SP_OP_ROUND:
    case SP_OP_LESS:
    case SP_OP_AT_MOST:
    case SP_OP_EQUAL:
        return whole_part(arb, result, 1, 0);
    default:
        return 0;
    }
}

uint64_t sp_balls_branch(const sp_balls *balls) {
    static const uint64_t FNV_PRIME = 1099511628211U;
    uint64_t hash = 0;
    for (size_t i = 0; i < balls->expr.count; i++)
        if (balls->arb.arb_is_finite(balls->slots[i].ball))
            hash =
                hash * FNV_PRIME + side_taken(balls, &balls->expr.steps[i], balls->slots[i].ball);
    return hash;
}
