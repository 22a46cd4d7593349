/* {"type": "function", "expr": "sin(x)", "range": [0, 5]}: a graph, a path or a polar curve. */
#include "protocol/plot/polar.h"
#include "protocol/version.h"
#include "server/expr/evaluator.h"
#include "server/expr/step.h"
#include "server/fit/defaults.h"
#include "server/fit/formula/function/continuous.h"
#include "server/fit/formula/requested_range.h"
#include "server/fit/series/series.h"

#include <math.h>

enum {
    DEFAULT_SAMPLES = 200,
    DEFAULT_MARKERS = 50,
    SAMPLES_A_SPAN = 10
};

/* Samples have no view to measure their errors by, so each keeps this many of its own digits. */
static const sp_accuracy SAMPLE_ACCURACY = {.relative = 1e-10};

/* The point at distance `radius` in the direction of the variable. */
static sp_expr polar_curve(sp_pool *pool, const sp_expr *radius) {
    sp_builder builder = {.pool = pool};
    size_t angle = sp_build_variable(&builder, 0), distance, point[2];
    sp_build_expr(&builder, radius, &angle, &distance);
    for (size_t c = 0; c < 2; c++)
        point[c] = sp_build_binary(&builder, SP_OP_MULTIPLY, distance,
                                   sp_build_unary(&builder, c ? SP_OP_SIN : SP_OP_COS, angle));
    return sp_build_finish(&builder, point, 2);
}

/* A graph without a range fills the x axis, or else goes as far as the data beside it. */
static sp_range default_range(sp_options plot, sp_range data, bool graph, bool polar) {
    if (!graph)
        return polar ? (sp_range){0, 2 * M_PI} : (sp_range){-10, 10};
    bool logarithmic = sp_option_on(plot, "logx");
    sp_range axis = sp_option_range(plot, "xrange");
    sp_range filled = {isnan(axis.low) ? data.low : axis.low,
                       isnan(axis.high) ? data.high : axis.high};
    if (data.low < data.high && filled.low < filled.high)
        return filled;
    if (isnan(axis.low))
        axis.low = logarithmic ? fmin(0.1, axis.high / 100) : fmin(-10, axis.high - 10);
    if (isnan(axis.high))
        axis.high = logarithmic ? fmax(10, axis.low * 100) : fmax(10, axis.low + 10);
    return (sp_range){fmin(axis.low, axis.high), fmax(axis.low, axis.high)};
}

static bool suit_log_axis(sp_context *cx, sp_formula *formula) {
    sp_range *range = &formula->range;
    if (range->high <= 0)
        return sp_fail(cx, SP_INVALID, "a logarithmic x axis needs a positive range, not %g..%g",
                       range->low, range->high);
    if (range->low <= 0) {
        range->low = range->high / 1e4;
        sp_warn(cx, "a logarithmic axis cannot reach 0, so the range of %s starts at %g",
                formula->variable, range->low);
    }
    return true;
}

static bool read_formula(sp_context *cx, const sp_source *source, sp_formula *formula) {
    sp_value map = source->map, polar = sp_get(map, "polar"), range = sp_get(map, "range");
    sp_options *plot = &source->plot->options;
    sp_expr_names names = {.variables = {"x|t|theta|θ|phi|φ"}};
    if (!sp_expr_read_constants(cx, sp_get(map, "set"), &names))
        return sp_fail_in(cx, "set");
    if (!sp_expr_read_variable(cx, sp_get(map, "variable"), 0, &names))
        return sp_fail_in(cx, "variable");
    if (!sp_read_text(cx, sp_get(map, "expr"), &formula->text) ||
        !sp_expr_parse(cx, formula->text, &names, &formula->expr))
        return sp_fail_in(cx, "expr");
    formula->variable = formula->expr.variables[0] ? formula->expr.variables[0] : "x";
    if (!sp_is_nil(polar) &&
        !sp_option_read(cx, sp_option_find("polar", SP_SCOPE_READ, NULL), polar, &polar))
        return sp_fail_in(cx, "polar");
    if (sp_is_nil(polar) && sp_is_polar(*plot) && formula->expr.width == 1)
        polar = sp_bool(true);
    if (sp_is_true(polar)) {
        if (formula->expr.width > 1)
            return sp_fail(cx, SP_USAGE, "a polar curve is one expression, for its radius");
        formula->expr = polar_curve(cx->pool, &formula->expr);
        if (!sp_option_given(*plot, "scaling"))
            sp_options_set(source->plot_pool, plot, "scaling", sp_str("constrained"));
    }
    bool graph = formula->expr.width == 1;
    formula->range = default_range(*plot, source->data, graph, sp_is_true(polar));
    return ((sp_is_nil(range) || sp_expr_read_range(cx, range, names.constants, &formula->range.low,
                                                    &formula->range.high)) &&
            (!graph || !sp_option_on(*plot, "logx") || suit_log_axis(cx, formula))) ||
           sp_fail_in(cx, "range");
}

/* As in Heidrich 1995: evenly in the variable, ends included, with it as the parameter. */
static bool sample(sp_context *cx, const sp_formula *formula, size_t count, bool logarithmic,
                   sp_rows *rows) {
    size_t width = formula->expr.width;
    sp_range range = formula->range;
    double *at = SP_NEW(cx->pool, double, count);
    sp_pool *scratch = sp_pool_child(cx->pool);
    sp_evaluator *evaluator = sp_evaluator_new(scratch, &formula->expr);
    double **columns = rows->coordinate + (width == 1);
    *rows = (sp_rows){.count = count,
                      .dimension = SP_MAX(width, (size_t)2),
                      .coordinate[0] = at,
                      .t = width > 1 ? at : NULL};
    for (size_t c = 0; c < width; c++)
        columns[c] = SP_NEW(cx->pool, double, count);
    for (size_t i = 0; i < count; i++) {
        double share = (double)i / (double)(count - 1), values[SP_EXPR_MAX_WIDTH],
               errors[SP_EXPR_MAX_WIDTH];
        at[i] = i + 1 == count ? range.high
                : logarithmic  ? range.low * exp(share * (log(range.high) - log(range.low)))
                               : range.low + share * sp_width(range);
        if (i % 256 == 0 && !sp_may_continue(cx))
            return false;
        sp_evaluate(evaluator, (double[]){at[i], 0}, &SAMPLE_ACCURACY, values, errors);
        for (size_t c = 0; c < width; c++)
            columns[c][i] = fabs(values[c]) <= SP_MAX_COORDINATE ? values[c] : NAN;
    }
    sp_note_lack_of_arb(cx, evaluator);
    sp_pool_free(scratch);
    return true;
}

static bool has_markers(const sp_source *source) {
    return sp_option_is(source->style, "style", "points") ||
           sp_option_is(source->style, "style", "linespoints");
}

static bool fit_samples(sp_context *cx, sp_source *source, const sp_formula *formula) {
    size_t count = sp_option_count(
        sp_with_defaults(cx->pool, source->fit, sp_fit_defaults(source), "numpoints"), "numpoints");
    size_t spans =
        sp_option_count(source->fit, "segments") + sp_length(sp_get(source->fit.map, "knots"));
    if (count == 0)
        count = SP_MAX(SAMPLES_A_SPAN * spans,
                       (size_t)(has_markers(source) ? DEFAULT_MARKERS : DEFAULT_SAMPLES));
    bool graph = formula->expr.width == 1;
    sp_rows rows;
    if (!sample(cx, formula, count, graph && sp_option_on(source->plot->options, "logx"), &rows))
        return false;
    if (sp_option_given(source->fit, "param"))
        rows.t = NULL;
    if (!sp_option_given(source->fit, "as"))
        sp_options_set(cx->pool, &source->fit, "as", sp_str(graph ? "graph" : "path"));
    if (sp_rows_complete(cx->pool, &rows).count == 0)
        return sp_fail(
            cx, SP_INVALID,
            "the function has no real value at any of its %zu samples; choose another range",
            count);
    return sp_fit_rows(cx, source, rows, "numpoints");
}

/* With no method named, any option of the discrete methods alone asks for samples. */
static bool is_continuous(sp_pool *pool, const sp_source *source) {
    sp_options fit = source->fit;
    if (!sp_option_is(fit, "method", "auto"))
        return sp_option_is(fit, "method", "continuous");
    if (sp_option_given(fit, "derivative_tolerance") ||
        sp_option_given(fit, "derivative_weights") || sp_option_given(fit, "join_jumps"))
        return true;
    return !sp_option_for_samples(pool, fit) && !has_markers(source);
}

static bool fit_formula(sp_context *cx, sp_source *source) {
    sp_formula formula;
    const sp_fit_method *method;
    if (!read_formula(cx, source, &formula))
        return false;
    if (!is_continuous(cx->pool, source))
        return fit_samples(cx, source, &formula);
    bool fixed = sp_option_given(source->fit, "segments") || sp_option_given(source->fit, "knots");
    source->fit = sp_with_defaults(cx->pool, source->fit,
                                   sp_options_along(cx->pool, sp_fit_defaults(source), 0),
                                   fixed ? "degree|join_jumps" : "degree|join_jumps|tolerance");
    sp_options_set(cx->pool, &source->fit, "method", sp_str("continuous"));
    return sp_choose_method(cx, &source->fit, "", &method) &&
           sp_fit_continuously(cx, source, &formula);
}

/* Under polar axes "yrange" is that of the radius, and the fit must follow the curve all through
 * the square round it. */
static bool fit_function(sp_context *cx, sp_source *source) {
    sp_options own = source->plot->options, square = {0};
    if (!sp_check_polar(cx, source->plot, own))
        return false;
    double rim = sp_option_range(own, "yrange").high;
    if (!sp_is_polar(own) || isnan(rim))
        return fit_formula(cx, source);
    sp_value range = sp_list();
    sp_list_add(cx->pool, &range, sp_real(-rim));
    sp_list_add(cx->pool, &range, sp_real(rim));
    sp_options_set(cx->pool, &square, "xrange", range);
    sp_options_set(cx->pool, &square, "yrange", range);
    source->plot->options = sp_options_merge(cx->pool, own, square);
    bool fitted = fit_formula(cx, source);
    source->plot->options = own;
    return fitted;
}

const sp_source_type sp_function_source = {
    .words = "function", .keys = "expr|range|variable|set|polar", .fit = fit_function};
