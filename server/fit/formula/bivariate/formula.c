#include "server/fit/formula/bivariate/formula.h"

#include "protocol/base/number.h"
#include "protocol/plot/autoscale.h"
#include "server/expr/step.h"

#include <math.h>

enum {
    BATCH = 256,
    TRIAL_LINES = 12
};
/* The error allowed in a value, as a share of the range of most values. */
static const double NOISE = 1e-7;
/* How far from a place without a value its limit is sought, as a share of the domain. */
static const double NUDGE[2] = {1e-6, 0.7e-6};

typedef struct {
    sp_evaluator *evaluator;
    sp_accuracy accuracy;
    double last[2];    /* the place of the steps' values in the evaluator's workspace, or NaN */
    bool extreme;      /* a step may leave the range of doubles */
    uint64_t *choices; /* of each step */
    bool switches;     /* some step has choices */
    size_t *crests,
        crest_count; /* the steps whose sign changes along a ridge or a cliff, if there is one */
} formula;

/* Where there is no value, the infinity of doubles still tells a pole from a hole. */
static void correct(const formula *f, double u, double v, double *values) {
    double true_values[3], errors[3];
    sp_outcome outcome =
        sp_evaluate(f->evaluator, (double[]){u, v}, &f->accuracy, true_values, errors);
    for (size_t c = 0; c < f->evaluator->expr.width; c++)
        values[c] = outcome == SP_NOT_REAL && isinf(values[c]) ? values[c] : true_values[c];
}

/* Checking a value takes five times as long as finding it. So unless the function is careful, that
 * is done only where an overflow or an underflow may have left no finite value. */
static void evaluate(const sp_bivariate *bivariate, const double *u, const double *v, size_t count,
                     double *values) {
    formula *f = bivariate->data;
    const sp_evaluator *e = f->evaluator;
    f->last[0] = count == 1 ? *u : NAN;
    f->last[1] = *v;
    if (count == 1)
        sp_expr_at(&e->expr, e->numbers, (double[]){*u, *v}, values);
    else
        sp_expr_many(&e->expr, e->numbers, (const double *[]){u, v}, count, values);
    for (size_t i = 0; i < count && (f->extreme || bivariate->careful);
         i++, values += bivariate->width)
        if (!isnan(u[i] + v[i]) &&
            (bivariate->careful ||
             !isfinite(values[0] + values[bivariate->width / 2] + values[bivariate->width - 1])))
            correct(f, u[i], v[i], values);
}

static bool is_undefined(const double *values, size_t width) {
    return isnan(values[0]) || (width == 3 && (isnan(values[1]) || isnan(values[2])));
}

/* The values `nudges` steps away, turning back at the domain's edge. */
static bool nudged(const sp_bivariate *bivariate, double u, double v, const double step[2],
                   double nudges, double *values) {
    double at[2] = {u, v};
    for (size_t d = 0; d < 2; d++) {
        double move = nudges * step[d] * sp_width(bivariate->domain[d]);
        at[d] += sp_holds(bivariate->domain[d], at[d] + move) ? move : -move;
    }
    evaluate(bivariate, &at[0], &at[1], 1, values);
    return !is_undefined(values, bivariate->width);
}

/* A 0/0 such as sin(r)/r has at r = 0 is no hole: there are values on both sides of it. The rim of
 * a square root that touches the domain's edge has them too, but they leave it too steeply. */
static bool take_limit(const sp_bivariate *bivariate, double u, double v, const double step[2],
                       double *values) {
    double before[3], after[3], further[3], furthest[3];
    if (!nudged(bivariate, u, v, step, -1, before) || !nudged(bivariate, u, v, step, 1, after) ||
        !nudged(bivariate, u, v, step, 4, further) || !nudged(bivariate, u, v, step, 16, furthest))
        return false;
    for (size_t c = 0; c < bivariate->width; c++) {
        double first = fabs(further[c] - after[c]), second = fabs(furthest[c] - further[c]);
        if (second > first && second < 3 * first && first > 1e-6 * fabs(after[c]))
            return false;
    }
    for (size_t c = 0; c < bivariate->width; c++)
        values[c] = fabs(before[c] - after[c]) < 1e-3 * fabs(after[c])
                        ? before[c] / 2 + after[c] / 2
                        : after[c];
    return true;
}

/* On the domain's edge the way straight in comes first: along the edge there may be no values, as
 * for x * log(x), and their slope would confuse the test for a rim. */
static void fill_in_limit(const sp_bivariate *bivariate, double u, double v, double *values) {
    if (isnan(u + v))
        return;
    const double inwards[2] = {
        u == bivariate->domain[0].low || u == bivariate->domain[0].high ? NUDGE[0] : 0,
        v == bivariate->domain[1].low || v == bivariate->domain[1].high ? NUDGE[1] : 0};
    if (inwards[0] + inwards[1] == 0 || !take_limit(bivariate, u, v, inwards, values))
        take_limit(bivariate, u, v, NUDGE, values);
}

static void sample(const sp_bivariate *bivariate, const double *u, const double *v, size_t count,
                   double *values) {
    for (size_t first = 0; first < count; first += BATCH)
        evaluate(bivariate, u + first, v + first, SP_MIN(count - first, (size_t)BATCH),
                 values + first * bivariate->width);
    for (size_t i = 0; i < count; i++)
        if (is_undefined(values + i * bivariate->width, bivariate->width))
            fill_in_limit(bivariate, u[i], v[i], values + i * bivariate->width);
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

static uint64_t branch(const sp_bivariate *bivariate, double u, double v) {
    formula *f = bivariate->data;
    const sp_expr *expr = &f->evaluator->expr;
    double values[SP_EXPR_MAX_WIDTH], *numbers = f->evaluator->numbers;
    if (!f->switches && !bivariate->ridged)
        return 0;
    if (f->last[0] != u || f->last[1] != v)
        sp_expr_at(expr, numbers, (double[]){u, v}, values);
    f->last[0] = NAN;
    for (size_t i = 0; i < expr->count && f->switches; i++)
        if (sp_op_arity(expr->steps[i].op) > 0)
            f->choices[i] = choices_of(&expr->steps[i], numbers, f->choices, numbers[i]);
    uint64_t choices = f->choices[expr->results[0]];
    for (size_t k = 0; k < f->crest_count && bivariate->ridged; k++)
        choices = 3 * choices + (numbers[f->crests[k]] < 0);
    return choices;
}

static sp_range enclose(const sp_bivariate *bivariate, const sp_range box[2], size_t coordinate) {
    const sp_evaluator *e = ((const formula *)bivariate->data)->evaluator;
    sp_range values[3];
    if (sp_expr_enclose(&e->expr, e->series, box, values) & SP_NOWHERE_REAL)
        return (sp_range){INFINITY, -INFINITY};
    return values[coordinate];
}

/* Ridges and cliffs are written as exp(-g^2), 1 / (c + g^2), tanh(g) and the like, and run where g
 * is 0. One that follows an axis needs no patches, so g must depend on both variables. */
static void find_crests(sp_pool *pool, const sp_expr *expr, formula *f) {
    unsigned *variables = SP_NEW(pool, unsigned, expr->count);
    for (size_t i = 0; i < expr->count; i++) {
        const sp_step *step = &expr->steps[i];
        sp_op op = step->op;
        variables[i] = op == SP_OP_VARIABLE ? 1U << (unsigned)step->number : 0;
        for (size_t k = 0; k < sp_op_arity(op); k++)
            variables[i] |= variables[step->operands[k]];
        bool shapes = op == SP_OP_SQUARE || op == SP_OP_POWER || op == SP_OP_EXP ||
                      op == SP_OP_SECH || op == SP_OP_COSH || op == SP_OP_TANH ||
                      op == SP_OP_ATAN || op == SP_OP_ERF || op == SP_OP_ERFC;
        if (shapes && variables[step->operands[0]] == 3)
            SP_APPEND(pool, f->crests, f->crest_count, step->operands[0]);
    }
}

static bool has_choices(const sp_expr *expr) {
    for (const sp_step *step = expr->steps; step < expr->steps + expr->count; step++)
        if ((step->op >= SP_OP_ABS && step->op <= SP_OP_ROUND) || step->op >= SP_OP_LESS)
            return true;
    return false;
}

static bool may_leave_doubles(const sp_evaluator *e, const sp_range domain[2]) {
    sp_range values[3];
    sp_expr_enclose(&e->expr, e->series, domain, values);
    for (size_t i = 0; i < e->expr.count; i++) {
        sp_op op = e->expr.steps[i].op;
        sp_range bounds = e->series[i].taylor.terms[0];
        bool steep = op == SP_OP_EXP || op == SP_OP_EXPM1 || op == SP_OP_POWER ||
                     op == SP_OP_GAMMA || op == SP_OP_SINH || op == SP_OP_COSH ||
                     op == SP_OP_SECH || op == SP_OP_ERFC;
        if (steep &&
            (sp_magnitude(bounds) > sqrt(DBL_MAX) || sp_least_magnitude(bounds) < sqrt(DBL_MIN)))
            return true;
    }
    return false;
}

/* Sets the accuracy from a few true values, and makes the function careful if doubles miss them. */
static void try_doubles(sp_pool *pool, formula *f, sp_bivariate *bivariate) {
    const size_t counts[2] = {TRIAL_LINES, TRIAL_LINES}, count = counts[0] * counts[1];
    double *at[2] = {sp_uneven_values(pool, bivariate->domain[0], TRIAL_LINES),
                     sp_uneven_values(pool, bivariate->domain[1], TRIAL_LINES)};
    sp_grid plain = sp_bivariate_grid(pool, bivariate, at, counts);
    bivariate->careful = true;
    sp_grid truth = sp_bivariate_grid(pool, bivariate, at, counts);
    bivariate->careful = false;
    double *values = SP_NEW(pool, double, count);
    for (size_t c = 0; c < bivariate->width; c++) {
        size_t finite = 0;
        for (size_t i = c; i < count * bivariate->width; i += bivariate->width)
            if (isfinite(truth.values[i]))
                values[finite++] = truth.values[i];
        sp_sort_numbers(values, finite);
        double noise = f->accuracy.absolute[c] =
            NOISE * fmax(sp_width(sp_robust_range(values, finite)), 0);
        for (size_t i = c; i < count * bivariate->width; i += bivariate->width)
            bivariate->careful |= isfinite(truth.values[i]) &&
                                  !(fabs(plain.values[i] - truth.values[i]) <= 10 * noise);
    }
}

sp_bivariate sp_formula_bivariate(sp_pool *pool, sp_evaluator *evaluator,
                                  const sp_range domain[2]) {
    const sp_expr *expr = &evaluator->expr;
    formula *f = SP_NEW(pool, formula, 1);
    *f = (formula){.evaluator = evaluator,
                   .accuracy.relative = 1e-10,
                   .choices = SP_NEW(pool, uint64_t, expr->count),
                   .switches = has_choices(expr)};
    find_crests(pool, expr, f);
    sp_bivariate bivariate = {.width = expr->width,
                              .domain = {domain[0], domain[1]},
                              .sample = sample,
                              .branch = f->switches || f->crest_count ? branch : NULL,
                              .enclose = enclose,
                              .data = f};
    try_doubles(pool, f, &bivariate);
    f->extreme = may_leave_doubles(evaluator, domain);
    return bivariate;
}
