/* An expression: parsed, then its numbers held against its intervals, and a short one fitted. */
#include "server/expr/series.h"
#include "server/fit/assembly/structure.h"
#include "tests/fuzz/support/target.h"

#include <string.h>

static void check_enclosure(sp_context *cx, const sp_expr *expr, sp_interval range) {
    sp_taylor series[SP_EXPR_MAX_WIDTH];
    double x = range.low + 0.3 * sp_width(range), one[SP_EXPR_MAX_WIDTH], many[SP_EXPR_MAX_WIDTH];
    double *workspace = sp_expr_workspace(cx->pool, expr);
    sp_expr_at(expr, workspace, &x, one);
    sp_expr_many(expr, workspace, (const double *[]){&x}, 1, many);
    unsigned hazards =
        sp_expr_expand(expr, sp_series_workspace(cx->pool, expr), range, 0.5, 4, series);
    for (size_t c = 0; c < expr->width; c++) {
        require(one[c] == many[c] || (isnan(one[c]) && isnan(many[c])));
        require(hazards || series[c].terms[0].low <= series[c].terms[0].high);
    }
}

static void check_fit(sp_context *cx, const char *text) {
    sp_value object = sp_map(), structure = sp_map();
    sp_value plot;
    sp_map_set(cx->pool, &object, "type", sp_str("function"));
    sp_map_set(cx->pool, &object, "expr", sp_str(text));
    sp_map_set(cx->pool, &object, "range", sp_str("-1..2"));
    sp_map_set(cx->pool, &structure, "objects", SP_LIST(cx->pool, object));
    accepted(cx, sp_fit_structure(cx, structure, "0123456789abcdef", &plot));
}

void fuzz(sp_context *cx, sp_bytes input) {
    sp_expr expr;
    double value;
    if (!sp_utf8_valid(input.data, input.size))
        return;
    accepted(cx, sp_expr_evaluate(cx, input.data, &value));
    if (!sp_expr_parse(cx, input.data, &(sp_expr_names){.variables = {"x|t"}}, &expr)) {
        require(sp_ends_with(cx->error.message, "^"));
        require(sp_utf8_valid(cx->error.message, strlen(cx->error.message)));
        return;
    }
    check_enclosure(cx, &expr, (sp_interval){0.25, 0.75});
    check_enclosure(cx, &expr, (sp_interval){-3, 800});
    if (input.size <= 48)
        check_fit(cx, input.data);
}
