#include "server/expr/limit.h"

#include "server/expr/step.h"

/* Across a jump, bounds take in both sides. A value vanishes on its own side if it is below this
 * share of them, as x - floor(x) is just above a whole number. */
static const double VANISHING_SHARE = 1e-6;

static bool vanishes(const sp_series *around, double value) {
    sp_interval bounds = around->taylor.terms[0];
    return sp_holds(bounds, 0) && isfinite(sp_width(bounds)) &&
           !(around->hazards & SP_MAY_DIVERGE) &&
           (!(around->hazards & SP_MAY_JUMP) || fabs(value) <= VANISHING_SHARE * sp_width(bounds));
}

/* Operations whose poles lie at operands other than 0, where no signed zero leads to them. */
static bool has_remote_poles(sp_op op) {
    return op == SP_OP_TAN || op == SP_OP_GAMMA || op == SP_OP_LGAMMA || op == SP_OP_ATANH ||
           op == SP_OP_LOG1P;
}

static bool is_switch(sp_op op) {
    return (op >= SP_OP_SIGN && op <= SP_OP_ROUND) || (op >= SP_OP_LESS && op <= SP_OP_EQUAL);
}

/* pow() gives 1 for each of these. */
static bool is_indeterminate_power(double base, double exponent) {
    return (exponent == 0 && (base == 0 || isinf(base))) ||
           (isinf(exponent) && fabs(fabs(base) - 1) < VANISHING_SHARE);
}

/* A step's limit, from those before it and from its value beside the point. */
static double limit_of(const sp_step *step, const sp_series *series, const double *values,
                       const double *limits, size_t index) {
    const sp_series *own = &series[index], *first = &series[step->operands[0]];
    double a = limits[step->operands[0]], b = limits[step->operands[1]], value = values[index];
    if (step->op != SP_OP_VARIABLE && own->fixed && !own->hazards)
        return isinf(value) || (value == 0 && sp_magnitude(own->taylor.terms[0]) > 0) ? NAN : value;
    if (!own->hazards && sp_magnitude(own->taylor.terms[0]) > SP_LARGEST_VALUE)
        return NAN;
    if (vanishes(own, value))
        return sp_width(own->taylor.terms[0]) > SP_SMALLEST_VALUE ? copysign(0, value) : NAN;
    if (!own->hazards)
        return value;
    if (step->op == SP_OP_SELECT)
        return limits[step->operands[values[step->operands[0]] != 0 ? 1 : 2]];
    if (is_switch(step->op) && isfinite(a))
        return value;
    if (has_remote_poles(step->op) && (own->hazards & ~first->hazards & SP_MAY_DIVERGE))
        return first->hazards & SP_MAY_JUMP ? NAN : copysign(INFINITY, value);
    if ((step->op == SP_OP_POWER && is_indeterminate_power(a, b)) ||
        (step->op == SP_OP_ATAN2 && (a == 0 || isinf(a))))
        return NAN;
    double limit = sp_op_apply(step->op, a, b, 0);
    /* Infinities come from zeros and from other infinities, not from an overflow. */
    bool overflows = isinf(limit) && isnormal(a) && (sp_op_arity(step->op) < 2 || isnormal(b));
    return overflows ? NAN : limit;
}

void sp_expr_limits(const sp_evaluator *e, sp_range around, double beside, double *limits) {
    const sp_expr *expr = &e->expr;
    sp_interval bounds[SP_EXPR_MAX_WIDTH];
    double *of_steps = e->numbers + expr->count; /* the workspace has room for many points */
    sp_expr_at(expr, e->numbers, &beside, limits);
    sp_expr_enclose(expr, e->series, &around, bounds);
    for (size_t i = 0; i < expr->count; i++)
        of_steps[i] = limit_of(&expr->steps[i], e->series, e->numbers, of_steps, i);
    for (size_t c = 0; c < expr->width; c++)
        limits[c] = of_steps[expr->results[c]];
}
