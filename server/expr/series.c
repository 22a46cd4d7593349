#include "server/expr/series.h"

#include "server/expr/elementary.h"

/* What is constant on a range can neither jump nor kink there. */
static void set_fixed(sp_series *result, sp_interval bounds) {
    result->fixed = true;
    result->hazards &= ~(unsigned)(SP_MAY_KINK | SP_MAY_JUMP);
    result->taylor.length = 1;
    result->taylor.terms[0] = bounds;
}

static void set_unsettled(sp_series *result, sp_interval range, unsigned hazards) {
    result->hazards |= hazards;
    result->taylor.length = 1;
    result->taylor.terms[0] = range;
}

static void set_copy(sp_series *result, const sp_series *original, bool negate) {
    result->hazards |= original->hazards;
    result->fixed = original->fixed;
    result->taylor.length = original->taylor.length;
    for (size_t k = 0; k < original->taylor.length; k++)
        result->taylor.terms[k] =
            negate ? sp_negated(original->taylor.terms[k]) : original->taylor.terms[k];
}

/* For a function that takes whole values, from `low` to `high` here. */
static void set_steps(sp_series *result, double low, double high) {
    if (low == high)
        set_fixed(result, sp_exactly(low));
    else
        set_unsettled(result, (sp_interval){low, high}, SP_MAY_JUMP);
}

/* The branch that is not taken may do as it likes. */
static void choose(const sp_series *condition, const sp_series *then, const sp_series *otherwise,
                   sp_series *result) {
    bool then_real = !(then->hazards & SP_NOWHERE_REAL);
    result->hazards = condition->hazards & ~(unsigned)(SP_MAY_KINK | SP_MAY_JUMP);
    if (!sp_holds(condition->taylor.terms[0], 0))
        set_copy(result, then, false);
    else if (sp_magnitude(condition->taylor.terms[0]) == 0)
        set_copy(result, otherwise, false);
    else if (!then_real || (otherwise->hazards & SP_NOWHERE_REAL))
        set_unsettled(result, (then_real ? then : otherwise)->taylor.terms[0],
                      (then_real ? then : otherwise)->hazards | SP_MAY_BE_UNDEFINED);
    else
        set_unsettled(result, sp_hull(then->taylor.terms[0], otherwise->taylor.terms[0]),
                      then->hazards | otherwise->hazards | SP_MAY_JUMP);
}

/* Touching counts as a kink, or a corner at the end of two ranges would be in neither. */
static void extreme(bool larger, const sp_series *a, const sp_series *b,
                    const sp_series *difference, sp_series *result) {
    sp_interval x = a->taylor.terms[0], y = b->taylor.terms[0], lead = difference->taylor.terms[0];
    if ((difference->fixed && sp_magnitude(lead) == 0) || !sp_holds(lead, 0)) {
        result->hazards &= ~(unsigned)(SP_MAY_KINK | SP_MAY_JUMP);
        set_copy(result, (lead.low > 0) == larger ? a : b, false);
    } else {
        set_unsettled(result,
                      larger ? (sp_interval){SP_MAX(x.low, y.low), SP_MAX(x.high, y.high)}
                             : (sp_interval){SP_MIN(x.low, y.low), SP_MIN(x.high, y.high)},
                      SP_MAY_KINK);
    }
}

/* The operations that switch between branches; false for any other. A comparison is with 0. */
static bool apply_switch(sp_op op, const sp_series *a, const sp_series *b, const sp_series *c,
                         sp_series *result) {
    sp_interval x = a->taylor.terms[0];
    switch (op) {
    case SP_OP_ABS:
        if (sp_holds(x, 0))
            set_unsettled(result, sp_absolute(x), SP_MAY_KINK);
        else
            set_copy(result, a, x.high < 0);
        return true;
    case SP_OP_SIGN:
    case SP_OP_FLOOR:
    case SP_OP_ROUND:
        set_steps(result, sp_op_apply(op, x.low, 0, 0), sp_op_apply(op, x.high, 0, 0));
        return true;
    case SP_OP_LESS:
    case SP_OP_AT_MOST:
        set_steps(result, sp_op_apply(op, x.high, 0, 0), sp_op_apply(op, x.low, 0, 0));
        return true;
    case SP_OP_EQUAL:
        set_steps(result, sp_magnitude(x) == 0, sp_holds(x, 0));
        return true;
    case SP_OP_MIN:
    case SP_OP_MAX:
        extreme(op == SP_OP_MAX, a, b, c, result);
        return true;
    default:
        return false;
    }
}

static void apply(const sp_step *step, const sp_series *earlier, size_t order, sp_series *result) {
    const sp_series *a = &earlier[step->operands[0]], *b = &earlier[step->operands[1]],
                    *c = &earlier[step->operands[2]];
    size_t arity = sp_op_arity(step->op);
    result->fixed = false;
    result->hazards = a->hazards | (arity > 1 ? b->hazards : 0);
    if (step->op == SP_OP_SELECT) {
        choose(a, b, c, result);
        return;
    }
    if (result->hazards & SP_NOWHERE_REAL) {
        set_unsettled(result, SP_ALL_REALS, 0);
        return;
    }
    bool fixed = a->fixed && (arity == 1 || b->fixed);
    if (step->op == SP_OP_NEGATE)
        set_copy(result, a, true);
    else if (!apply_switch(step->op, a, b, c, result))
        result->hazards |=
            sp_expand_smooth(step->op, a, b, result->hazards || fixed ? 0 : order, &result->taylor);
    if (fixed)
        set_fixed(result, result->taylor.terms[0]);
}

/* Intervals cannot see that a logarithm undoes a steep function, and would prove log(gamma(x)) only
 * on very short ranges. So a logarithm or a power of exp(u) or gamma(u) starts from u. False if the
 * step is no such thing. */
static bool apply_to_logarithm(const sp_step *steps, const sp_step *step, const sp_series *earlier,
                               size_t order, sp_series *result) {
    sp_op op = step->op, inner = steps[step->operands[0]].op;
    const sp_series *u = &earlier[steps[step->operands[0]].operands[0]];
    if ((inner != SP_OP_EXP && (inner != SP_OP_GAMMA || u->taylor.terms[0].low <= 0)) ||
        (op != SP_OP_LOG && op != SP_OP_LOG10 && op != SP_OP_POWER) || u->hazards || u->fixed)
        return false;
    sp_series chain[3] = {*u, earlier[step->operands[1]]};
    if (inner == SP_OP_GAMMA)
        apply(&(sp_step){.op = SP_OP_LGAMMA}, u, order, &chain[0]);
    if (op != SP_OP_POWER) {
        chain[1].hazards = 0;
        set_fixed(&chain[1], op == SP_OP_LOG ? sp_exactly(1) : sp_widened(M_LOG10E, M_LOG10E, 1));
    }
    apply(&(sp_step){.op = SP_OP_MULTIPLY, .operands = {0, 1}}, chain, order,
          op == SP_OP_POWER ? &chain[2] : result);
    if (op == SP_OP_POWER)
        apply(&(sp_step){.op = SP_OP_EXP}, &chain[2], order, result);
    return true;
}

/* The mean value theorem bounds a step by its value in the middle and its slope. That is tight
 * where plain intervals are not: where terms cancel, as in x^2 - 2*x + 1. */
static void tighten(sp_series *series, const sp_series *middle, double steps_to_the_ends) {
    sp_interval *value = &series->taylor.terms[0];
    if (series->hazards || middle->hazards || series->fixed)
        return;
    /* With room for rounding, so that no single point comes out more doubtful than the range. */
    double radius = sp_magnitude(sp_term(&series->taylor, 1)) * steps_to_the_ends +
                    2 * sp_width(middle->taylor.terms[0]);
    *value =
        sp_overlap(*value, sp_tight_sum(middle->taylor.terms[0], (sp_interval){-radius, radius}));
}

typedef struct {
    const sp_interval *variables;
    double step;
    size_t order;
    const sp_series *middle; /* the results in the middle of the one variable's range, or NULL */
    bool wide;               /* the first variable is more than a point */
} pass;

/* Quick arithmetic takes an underflow for zero, and a later step may magnify what was lost. The
 * terms of a step that is this small are widened by far more than that. */
static void allow_for_underflow(sp_series *series, size_t order) {
    static const double SMALL = 1e-280, LOST = 1e-304;
    sp_taylor *taylor = &series->taylor;
    if (series->hazards || series->fixed || !(sp_magnitude(taylor->terms[0]) < SMALL))
        return;
    for (size_t k = 1; k <= order; k++)
        taylor->terms[k] = sp_plus(sp_term(taylor, k), (sp_interval){-LOST, LOST});
    taylor->length = SP_MAX(taylor->length, order + 1);
}

static unsigned run(const sp_expr *expr, const pass *how, sp_series *results) {
    for (size_t i = 0; i < expr->count; i++) {
        const sp_step *step = &expr->steps[i];
        sp_series *result = &results[i];
        if (sp_op_arity(step->op) > 0) {
            if (!apply_to_logarithm(expr->steps, step, results, how->order, result))
                apply(step, results, how->order, result);
            allow_for_underflow(result, how->order);
        } else if (step->op == SP_OP_CONSTANT) {
            result->hazards = isnan(step->number) ? SP_NOWHERE_REAL : 0;
            set_fixed(result, result->hazards ? SP_ALL_REALS : step->bounds);
        } else {
            result->hazards = 0;
            result->fixed = false;
            result->taylor.length = how->order ? 2 : 1;
            result->taylor.terms[0] = how->variables[(size_t)step->number];
            result->taylor.terms[1] = sp_exactly(how->step);
        }
        if (how->middle) {
            double middle = sp_middle(how->variables[0]);
            double radius = SP_MAX(middle - how->variables[0].low, how->variables[0].high - middle);
            tighten(result, &how->middle[i], radius / how->step * (1 + 4 * DBL_EPSILON));
        }
        if (how->wide && !result->fixed && sp_width(result->taylor.terms[0]) == 0)
            set_fixed(result, result->taylor.terms[0]);
    }
    unsigned hazards = 0;
    for (size_t c = 0; c < expr->width; c++)
        hazards |= results[expr->results[c]].hazards;
    return hazards;
}

sp_series *sp_series_workspace(sp_pool *pool, const sp_expr *expr) {
    return SP_NEW(pool, sp_series, 2 * expr->count);
}

unsigned sp_expr_enclose(const sp_expr *expr, sp_series *workspace, const sp_interval *variables,
                         sp_interval *values) {
    pass how = {.variables = variables, .wide = variables[0].low < variables[0].high};
    unsigned hazards = run(expr, &how, workspace);
    for (size_t c = 0; c < expr->width; c++)
        values[c] = workspace[expr->results[c]].taylor.terms[0];
    return hazards;
}

unsigned sp_expr_expand(const sp_expr *expr, sp_series *workspace, sp_interval variable,
                        double step, size_t order, sp_taylor *components) {
    pass how = {&variable, step, order, NULL, variable.low < variable.high};
    if (how.wide) {
        sp_interval middle = sp_exactly(sp_middle(variable));
        run(expr, &(pass){.variables = &middle}, workspace + expr->count);
        how.middle = workspace + expr->count;
    }
    unsigned hazards = run(expr, &how, workspace);
    for (size_t c = 0; c < expr->width; c++)
        components[c] = workspace[expr->results[c]].taylor;
    return hazards;
}
