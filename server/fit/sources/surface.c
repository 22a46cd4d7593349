/* {"type": "surface", "expr": "sin(x*y)", "range": [[-3, 3], [-3, 3]]}: f(x, y) or [x, y, z](s, t).
 */
#include "protocol/plot/view.h"
#include "server/expr/step.h"
#include "server/fit/formula/bivariate/plotting.h"
#include "server/fit/surface/result.h"

#include <math.h>
#include <string.h>

static bool read_variables(sp_context *cx, sp_value given, sp_expr_names *names) {
    if (!sp_is_nil(given) && (!sp_is_list(given) || sp_length(given) != 2))
        return sp_fail(cx, SP_INVALID, "expected two names, as [\"s\", \"t\"], not %s",
                       sp_describe(cx->pool, given));
    for (size_t d = 0; d < 2; d++)
        if (!sp_expr_read_variable(cx, sp_item(given, d), d, names))
            return sp_fail_in(cx, "[%zu]", d);
    const char *first = names->variables[0], *second = names->variables[1];
    if (first && second && sp_same(first, second))
        return sp_fail(cx, SP_INVALID, "both variables are called %s; give each its own name",
                       first);
    names->variables[0] = first                                           ? first
                          : second && sp_word_index("x|s|u", second) >= 0 ? "y|t|v"
                                                                          : "x|s|u";
    names->variables[1] = second                                        ? second
                          : first && sp_word_index("y|t|v", first) >= 0 ? "x|s|u"
                                                                        : "y|t|v";
    return true;
}

static bool read_formula(sp_context *cx, sp_value map, sp_expr_names *names, sp_expr *expr) {
    const char *text;
    if (!sp_expr_read_constants(cx, sp_get(map, "set"), names))
        return sp_fail_in(cx, "set");
    if (!read_variables(cx, sp_get(map, "variables"), names))
        return sp_fail_in(cx, "variables");
    if (!sp_read_text(cx, sp_get(map, "expr"), &text) || !sp_expr_parse(cx, text, names, expr) ||
        (expr->width == 2 && !sp_fail(cx, SP_INVALID,
                                      "a surface is f(x, y) or [x, y, z], but this has two "
                                      "coordinates; add z, or use plot for a plane curve")))
        return sp_fail_in(cx, "expr");
    return true;
}

/* Heights without a range of their own cover the plot's, else the other variable's. */
static bool read_range(sp_context *cx, const sp_source *source, sp_value constants, bool heights,
                       size_t d, sp_range *range) {
    bool log = heights && sp_fits_in_log(source, d);
    sp_value ranges = sp_get(source->map, "range"), given = sp_item(ranges, d);
    sp_range view = sp_axis_given_range(source->plot->options, d);
    if (sp_is_nil(given) && heights && !isnan(sp_width(view)))
        given = SP_LIST(cx->pool, sp_real(fmin(view.low, view.high)),
                        sp_real(fmax(view.low, view.high)));
    given = sp_is_nil(given) ? sp_item(ranges, 1 - d) : given;
    *range = !heights ? (sp_range){0, 2 * M_PI} : log ? (sp_range){0.1, 10} : (sp_range){-5, 5};
    if (!sp_is_nil(given) && !sp_expr_read_range(cx, given, constants, &range->low, &range->high))
        return false;
    if (log && range->low <= 0)
        return sp_fail(
            cx, SP_INVALID,
            "on a logarithmic axis the range of %s must be positive, but it starts at %g",
            sp_axis_name(d), range->low);
    if (log)
        *range = (sp_range){log10(range->low), log10(range->high)};
    return sp_width(*range) > fmax(1e-11 * fmax(fabs(range->low), fabs(range->high)), 1e-140) ||
           sp_fail(cx, SP_INVALID,
                   "the range is too narrow for its numbers' digits; widen it, or shift or scale "
                   "the variable");
}

static bool fit_surface(sp_context *cx, sp_source *source) {
    sp_expr_names names = {0};
    sp_expr expr;
    if (!read_formula(cx, source->map, &names, &expr))
        return false;
    sp_value ranges = sp_get(source->map, "range");
    if (!sp_is_nil(ranges) &&
        (!sp_is_list(ranges) || sp_length(ranges) != 2 || sp_is_number(sp_item(ranges, 0)))) {
        sp_set_error(cx, SP_INVALID, "expected a range for each variable, as [[0, 1], [0, 2]]");
        return sp_fail_in(cx, "range");
    }
    const char *called[2];
    sp_range domain[2];
    for (size_t d = 0; d < 2; d++) {
        called[d] = expr.variables[d] ? expr.variables[d]
                                      : sp_text_copy(cx->pool, names.variables[d],
                                                     strcspn(names.variables[d], "|"));
        if (!read_range(cx, source, names.constants, expr.width == 1, d, &domain[d]))
            return sp_fail_in(cx, "range[%zu]", d);
    }
    const bool log[3] = {sp_fits_in_log(source, 0), sp_fits_in_log(source, 1),
                         sp_fits_in_log(source, 2)},
               linear[2] = {0};
    expr = sp_expr_in_logarithms(cx->pool, &expr, expr.width == 1 ? log : linear,
                                 log + 3 - expr.width);
    sp_pool *evaluation = sp_pool_child(cx->pool);
    sp_evaluator *evaluator = sp_evaluator_new(evaluation, &expr);
    bool plotted = sp_plot_bivariate(cx, source, evaluator, domain, called);
    sp_note_lack_of_arb(cx, evaluator);
    sp_pool_free(evaluation);
    return plotted;
}

const sp_source_type sp_surface_source = {
    .words = "surface", .keys = "expr|variables|range|set", .fit = fit_surface};
