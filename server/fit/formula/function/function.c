#include "server/fit/formula/function/function.h"

#include "server/expr/step.h"

bool sp_function_guess(const sp_function *f, double x, double *value) {
    sp_expr_at(&f->evaluator->expr, f->evaluator->numbers, &x, value);
    for (size_t c = 0; c < f->width; c++)
        if (!(fabs(value[c]) <= SP_LARGEST_VALUE))
            return false;
    return true;
}

bool sp_function_probe(const sp_function *f, double x, sp_probe *probe) {
    *probe = (sp_probe){.x = x};
    return sp_evaluate(f->evaluator, (double[]){x, 0}, &f->accuracy, probe->value, probe->noise) ==
               SP_FOUND &&
           isfinite(probe->noise[0]);
}

bool sp_function_value(const sp_function *f, double x, double *value) {
    sp_probe probe;
    bool found = sp_function_probe(f, x, &probe);
    for (size_t c = 0; c < f->width; c++)
        value[c] = probe.value[c];
    return found;
}

bool sp_function_is_opaque(const sp_function *f, double x) {
    sp_interval bounds[SP_COMPONENTS];
    unsigned hazards = sp_function_bounds(f, sp_widened(x, x, 4), bounds);
    bool opaque = hazards != 0;
    for (size_t c = 0; c < f->width; c++) {
        if (!(hazards & SP_MAY_DIVERGE) && sp_least_magnitude(bounds[c]) > SP_LARGEST_VALUE)
            return false;
        opaque |= sp_magnitude(bounds[c]) > SP_LARGEST_VALUE;
    }
    return opaque && !(hazards & SP_NOWHERE_REAL);
}

unsigned sp_function_series(const sp_function *f, sp_range range, size_t order, sp_taylor *series) {
    return sp_expr_expand(&f->evaluator->expr, f->evaluator->series, range,
                          SP_MAX(sp_width(range) / 2, DBL_MIN), order, series);
}

unsigned sp_function_bounds(const sp_function *f, sp_range range, sp_interval *bounds) {
    unsigned hazards = sp_expr_enclose(&f->evaluator->expr, f->evaluator->series, &range, bounds);
    if (!hazards || (hazards & SP_NOWHERE_REAL))
        return hazards;
    sp_taylor series[SP_COMPONENTS];
    hazards = sp_function_series(f, range, 1, series);
    for (size_t c = 0; c < f->width; c++)
        bounds[c] = series[c].terms[0];
    return hazards;
}

bool sp_function_derivatives(const sp_function *f, double x, double step, size_t order,
                             double rows[][SP_COMPONENTS]) {
    sp_taylor series[SP_COMPONENTS];
    bool exist =
        sp_may_continue(f->cx) && !sp_expr_expand(&f->evaluator->expr, f->evaluator->series,
                                                  sp_exactly(x), step, order, series);
    double factorial = 1;
    for (size_t k = 0; k <= order && exist; factorial *= (double)++k)
        for (size_t c = 0; c < f->width; c++) {
            rows[k][c] = factorial * sp_middle(sp_term(&series[c], k));
            exist &= isfinite(rows[k][c]) != 0;
        }
    return exist;
}

size_t sp_function_allowance(const sp_function *f, sp_care care, size_t evaluations) {
    enum {
        ORDINARY_COST = 12,
        SPECIAL_COST = 32 /* of one special function, in plain steps */
    };
    size_t cost = 0;
    for (size_t i = 0; i < f->evaluator->expr.count; i++) {
        sp_op op = f->evaluator->expr.steps[i].op;
        bool special =
            op == SP_OP_GAMMA || op == SP_OP_LGAMMA || op == SP_OP_BESSEL_J || op == SP_OP_BESSEL_Y;
        cost += special ? SPECIAL_COST : op != SP_OP_CONSTANT;
    }
    return care == SP_HASTY ? SIZE_MAX
                            : evaluations * ORDINARY_COST / SP_MAX(cost, (size_t)ORDINARY_COST);
}
