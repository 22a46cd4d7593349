#include "server/expr/evaluator.h"

/* An error of this share of a value is what a few steps in doubles cost. */
static const double ORDINARY_ROUNDING = 128 * DBL_EPSILON;

sp_evaluator *sp_evaluator_new(sp_pool *pool, const sp_expr *expr) {
    sp_evaluator *evaluator = SP_NEW(pool, sp_evaluator, 1);
    *evaluator = (sp_evaluator){.pool = pool,
                                .expr = *expr,
                                .numbers = sp_expr_workspace(pool, expr),
                                .series = sp_series_workspace(pool, expr)};
    return evaluator;
}

static sp_outcome without_value(sp_outcome outcome, size_t width, double *values) {
    for (size_t c = 0; c < width; c++)
        values[c] = outcome == SP_TOO_LARGE ? copysign(INFINITY, values[c]) : NAN;
    return outcome;
}

static bool any_too_large(const double *values, size_t width) {
    for (size_t c = 0; c < width; c++)
        if (fabs(values[c]) > SP_LARGEST_VALUE)
            return true;
    return false;
}

sp_outcome sp_evaluate_in_balls(sp_evaluator *e, sp_ball_place place, const sp_accuracy *accuracy,
                                double *values, double *errors, uint64_t *branch) {
    /* Balls cost the same for a few digits more, which later stages may be glad of. */
    static const double TO_SPARE = 1e-6;
    size_t width = e->expr.width;
    double allowed[SP_EXPR_MAX_WIDTH];
    if (!e->balls && !e->lacks_arb)
        e->balls = sp_balls_new(e->pool, &e->expr);
    e->lacks_arb = !e->balls;
    for (size_t c = 0; c < width; c++)
        allowed[c] = fmax(TO_SPARE * accuracy->absolute[c], SP_SMALLEST_VALUE);
    sp_outcome outcome =
        e->balls ? sp_balls_evaluate(e->balls, place, allowed, values, errors) : SP_UNDECIDED;
    e->ball_work = e->balls ? sp_balls_work(e->balls) : e->ball_work + 1;
    if (branch)
        *branch = outcome == SP_FOUND ? sp_balls_branch(e->balls) : 0;
    /* Even balls give up on a tower such as exp(exp(exp(x))). */
    if (outcome == SP_UNDECIDED)
        sp_expr_at(&e->expr, e->numbers, place.variables, values);
    if (outcome != SP_NOT_REAL && any_too_large(values, width))
        outcome = SP_TOO_LARGE;
    return outcome == SP_FOUND ? outcome : without_value(outcome, width, values);
}

sp_outcome sp_evaluate(sp_evaluator *e, const double *variables, const sp_accuracy *accuracy,
                       double *values, double *errors) {
    size_t width = e->expr.width;
    sp_interval point[] = {sp_exactly(variables[0]), sp_exactly(variables[1])};
    sp_interval bounds[SP_EXPR_MAX_WIDTH];
    sp_expr_at(&e->expr, e->numbers, variables, values);
    unsigned hazards = sp_expr_enclose(&e->expr, e->series, point, bounds);
    bool nowhere = hazards & SP_NOWHERE_REAL, finite = true, accurate = true, too_large = false;
    for (size_t c = 0; c < width; c++) {
        double size = fabs(values[c]);
        errors[c] =
            nowhere ? INFINITY : SP_MAX(bounds[c].high - values[c], values[c] - bounds[c].low);
        finite &= size <= SP_LARGEST_VALUE;
        too_large |= sp_least_magnitude(bounds[c]) > SP_LARGEST_VALUE;
        accurate &= errors[c] <= SP_MAX(accuracy->absolute[c], SP_SMALLEST_VALUE) ||
                    errors[c] <= SP_MAX(accuracy->relative, ORDINARY_ROUNDING) * size;
    }
    if (nowhere)
        return finite ? SP_FOUND : without_value(SP_NOT_REAL, width, values);
    bool real = !(hazards & (SP_MAY_BE_UNDEFINED | SP_MAY_DIVERGE));
    if (real && too_large)
        return without_value(SP_TOO_LARGE, width, values);
    if (real && finite && accurate)
        return SP_FOUND;
    return sp_evaluate_in_balls(e, (sp_ball_place){.variables = {variables[0], variables[1]}},
                                accuracy, values, errors, NULL);
}

void sp_note_lack_of_arb(sp_context *cx, const sp_evaluator *evaluator) {
    if (evaluator->lacks_arb)
        sp_warn(cx, "some values need more digits than a double has, and are left out because the "
                    "server cannot load the library Arb; install it (FLINT 3 includes it)");
}
