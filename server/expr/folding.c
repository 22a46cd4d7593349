#include "server/expr/folding.h"

#include "server/expr/balls.h"
#include "server/expr/series.h"

#include <fenv.h>
#include <stdlib.h>

/* Bounds within this share of a constant are as good as a few operations in doubles leave them. */
static const double TIGHT = 256 * DBL_EPSILON;

sp_step sp_exact_constant(double value) {
    return (sp_step){.op = SP_OP_CONSTANT,
                     .number = value == 0 ? 0 : value,
                     .bounds = isfinite(value) ? sp_exactly(value) : sp_widened(value, value, 0),
                     .settled = true};
}

static double read_rounding(const char *text, int direction) {
    fesetround(direction);
    double value = strtod(text, NULL);
    fesetround(FE_TONEAREST);
    return value;
}

sp_step sp_literal_constant(const char *literal, double value) {
    sp_step step = sp_exact_constant(value);
    /* The doubles nearest to pi and to e are both below them. */
    step.bounds =
        sp_same(literal, "pi") || sp_same(literal, "e")
            ? (sp_range){value, nextafter(value, INFINITY)}
            : (sp_range){read_rounding(literal, FE_DOWNWARD), read_rounding(literal, FE_UPWARD)};
    step.literal = sp_width(step.bounds) > 0 ? literal : NULL;
    return step;
}

sp_step sp_folded_constant(const sp_step *steps, sp_step operation) {
    sp_step alone[4] = {steps[operation.operands[0]],
                        steps[operation.operands[1]],
                        steps[operation.operands[2]],
                        {.op = operation.op, .operands = {0, 1, 2}}};
    sp_series workspace[SP_COUNT(alone)];
    sp_step folded = operation;
    bool settled = true;
    for (size_t k = 0; k < 3; k++) {
        alone[k] = k < sp_op_arity(operation.op) ? alone[k] : sp_exact_constant(0);
        settled &= !sp_constant_in_doubt(&alone[k]);
    }
    sp_expr expr = {.steps = alone, .count = SP_COUNT(alone), .width = 1, .results = {3}};
    unsigned hazards = sp_expr_enclose(&expr, workspace, &(sp_interval){0}, &folded.bounds);
    folded.number = sp_op_apply(operation.op, alone[0].number, alone[1].number, alone[2].number);
    /* 1/0 keeps the meaning that floating point gives it. */
    if ((hazards & SP_NOWHERE_REAL) ? settled : !hazards && sp_width(folded.bounds) == 0)
        return sp_exact_constant(hazards ? folded.number : folded.bounds.low);
    folded.op = SP_OP_CONSTANT;
    folded.origin = operation.op;
    folded.bounds = hazards ? SP_ALL_REALS : folded.bounds;
    folded.number = isnan(folded.number) ? 0 : folded.number;
    return folded;
}

bool sp_constant_in_doubt(const sp_step *constant) {
    sp_range bounds = constant->bounds;
    bool may_be_whole = ceil(bounds.low) <= bounds.high && sp_magnitude(bounds) < 1 / DBL_EPSILON;
    return !constant->settled && (may_be_whole || !isfinite(sp_width(bounds)) ||
                                  sp_width(bounds) > TIGHT * sp_least_magnitude(bounds));
}

void sp_settle_constant(sp_pool *pool, const sp_expr *expr, sp_step *constant) {
    sp_pool *scratch = sp_pool_child(pool);
    sp_balls *balls = sp_balls_new(scratch, expr);
    double value, error;
    sp_outcome outcome =
        balls ? sp_balls_evaluate(balls, (sp_ball_place){0}, &(double){0}, &value, &error)
              : SP_UNDECIDED;
    sp_pool_free(scratch);
    constant->settled = true;
    bool unknown = outcome == SP_UNDECIDED && constant->number == 0 && isinf(constant->bounds.low);
    if (outcome == SP_NOT_REAL || unknown || (outcome == SP_FOUND && error == 0)) {
        *constant = sp_exact_constant(outcome == SP_FOUND ? value : NAN);
    } else if (outcome == SP_FOUND) {
        error = isinf(value) ? 0 : fmax(error, DBL_MIN);
        constant->number = value;
        constant->bounds =
            sp_overlap(constant->bounds, sp_widened(value - error, value + error, 1));
    }
}
