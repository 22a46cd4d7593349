#include "server/fit/sheet/formula.h"

#include "server/expr/series.h"
#include "server/expr/step.h"

#include <math.h>

enum {
    BATCH = 256
};
/* How far from a place without a value its limit is sought, as a share of the domain. */
static const double NUDGE[2] = {1e-6, 0.7e-6};

typedef struct {
    sp_expr expr;
    double *workspace;
    sp_series *bounds;
    uint64_t *choices; /* of each step */
    bool log_variable[2], log_value[3];
} formula;

static void evaluate(const formula *f, const double *u, const double *v, size_t count,
                     double *values) {
    double powers[2][BATCH];
    const double *variables[2] = {u, v};
    for (size_t d = 0; d < 2; d++) {
        for (size_t i = 0; i < count && f->log_variable[d]; i++)
            powers[d][i] = pow(10, variables[d][i]);
        variables[d] = f->log_variable[d] ? powers[d] : variables[d];
    }
    if (count == 1)
        sp_expr_at(&f->expr, f->workspace, (double[]){*variables[0], *variables[1]}, values);
    else
        sp_expr_many(&f->expr, f->workspace, variables, count, values);
    for (size_t c = 0; c < f->expr.width; c++)
        for (size_t i = c; i < count * f->expr.width && f->log_value[c]; i += f->expr.width)
            values[i] = log10(values[i]);
}

static bool is_undefined(const double *values, size_t width) {
    return isnan(values[0]) || (width == 3 && (isnan(values[1]) || isnan(values[2])));
}

/* The values `nudges` away along the diagonal, turning back at the domain's edge. */
static bool nudged(const sp_sheet *sheet, double u, double v, double nudges, double *values) {
    double at[2] = {u, v};
    for (size_t d = 0; d < 2; d++) {
        double step = nudges * NUDGE[d] * sp_width(sheet->domain[d]);
        bool fits = at[d] + step >= sheet->domain[d].low && at[d] + step <= sheet->domain[d].high;
        at[d] += fits ? step : -step;
    }
    evaluate(sheet->data, &at[0], &at[1], 1, values);
    return !is_undefined(values, sheet->width);
}

/* A 0/0 such as sin(r)/r has at r = 0 is no hole: there are values on both sides of it. The rim of
 * a square root that touches the domain's edge has them too, but they leave it too steeply. */
static void take_limit(const sp_sheet *sheet, double u, double v, double *values) {
    double before[3], after[3], further[3], furthest[3];
    if (!nudged(sheet, u, v, -1, before) || !nudged(sheet, u, v, 1, after) ||
        !nudged(sheet, u, v, 4, further) || !nudged(sheet, u, v, 16, furthest))
        return;
    for (size_t c = 0; c < sheet->width; c++) {
        double first = fabs(further[c] - after[c]), second = fabs(furthest[c] - further[c]);
        if (second > first && second < 3 * first && first > 1e-6 * fabs(after[c]))
            return;
    }
    for (size_t c = 0; c < sheet->width; c++)
        values[c] = fabs(before[c] - after[c]) < 1e-3 * fabs(after[c])
                        ? before[c] / 2 + after[c] / 2
                        : after[c];
}

static void sample(const sp_sheet *sheet, const double *u, const double *v, size_t count,
                   double *values) {
    for (size_t first = 0; first < count; first += BATCH)
        evaluate(sheet->data, u + first, v + first, SP_MIN(count - first, (size_t)BATCH),
                 values + first * sheet->width);
    for (size_t i = 0; i < count; i++)
        if (is_undefined(values + i * sheet->width, sheet->width))
            take_limit(sheet, u[i], v[i], values + i * sheet->width);
}

/* The choices that led to a step's value. Of two alternatives only the one taken counts. */
static uint64_t choices_of(const sp_step *step, const double *values, const uint64_t *choices,
                           double value) {
    const size_t *operands = step->operands;
    uint64_t own = 0, first = choices[operands[0]], second = choices[operands[1]];
    switch (step->op) {
    case SP_OP_ABS:
    case SP_OP_SIGN:
        own = values[operands[0]] < 0;
        break;
    case SP_OP_FLOOR:
    case SP_OP_ROUND:
    case SP_OP_LESS:
    case SP_OP_AT_MOST:
        return fabs(value) < 1e18 ? (uint64_t)(int64_t)value : 0;
    case SP_OP_MIN:
    case SP_OP_MAX:
        return value == values[operands[0]] ? 2 * first : 2 * second + 1;
    case SP_OP_SELECT:
        return values[operands[0]] != 0 ? 2 * second : 2 * choices[operands[2]] + 1;
    default:
        break;
    }
    return own + 1000003 * first + 998244353 * second;
}

static uint64_t branch(const sp_sheet *sheet, double u, double v) {
    const formula *f = sheet->data;
    const double variables[2] = {f->log_variable[0] ? pow(10, u) : u,
                                 f->log_variable[1] ? pow(10, v) : v};
    double values[SP_EXPR_MAX_WIDTH];
    sp_expr_at(&f->expr, f->workspace, variables, values);
    for (size_t i = 0; i < f->expr.count; i++)
        if (sp_op_arity(f->expr.steps[i].op) > 0)
            f->choices[i] =
                choices_of(&f->expr.steps[i], f->workspace, f->choices, f->workspace[i]);
    return f->choices[f->expr.results[0]];
}

static sp_range enclose(const sp_sheet *sheet, const sp_range box[2], size_t coordinate) {
    const formula *f = sheet->data;
    sp_range variables[2], values[3];
    for (size_t d = 0; d < 2; d++)
        variables[d] =
            f->log_variable[d] ? (sp_range){pow(10, box[d].low), pow(10, box[d].high)} : box[d];
    if (sp_expr_enclose(&f->expr, f->bounds, variables, values) & SP_NOWHERE_REAL)
        return (sp_range){INFINITY, -INFINITY};
    sp_range range = values[coordinate];
    return f->log_value[coordinate]
               ? (sp_range){log10(fmax(range.low, 0)), log10(fmax(range.high, 0))}
               : range;
}

static bool has_choices(const sp_expr *expr) {
    for (const sp_step *step = expr->steps; step < expr->steps + expr->count; step++)
        if ((step->op >= SP_OP_ABS && step->op <= SP_OP_ROUND) || step->op >= SP_OP_LESS)
            return true;
    return false;
}

sp_sheet sp_formula_sheet(sp_pool *pool, const sp_expr *expr, const bool log[3]) {
    formula *f = SP_NEW(pool, formula, 1);
    *f = (formula){.expr = *expr,
                   .workspace = sp_expr_workspace(pool, expr),
                   .bounds = sp_series_workspace(pool, expr),
                   .choices = SP_NEW(pool, uint64_t, expr->count)};
    for (size_t axis = 0, first = 3 - expr->width; axis < 3; axis++)
        *(axis < first ? &f->log_variable[axis] : &f->log_value[axis - first]) = log[axis];
    return (sp_sheet){.width = expr->width,
                      .sample = sample,
                      .branch = has_choices(expr) ? branch : NULL,
                      .enclose = enclose,
                      .data = f};
}
