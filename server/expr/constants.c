/* Expressions without variables: numbers, named constants and the ends of ranges. */
#include "protocol/base/iso_date.h"
#include "protocol/base/number.h"
#include "protocol/base/read.h"
#include "protocol/version.h"
#include "server/expr/step.h"
#include "server/expr/tokenizer.h"

#include <math.h>
#include <string.h>

enum {
    MOST_CONSTANTS = 256
};

static bool evaluate(sp_context *cx, const char *text, sp_value constants, double *value) {
    sp_expr expr;
    sp_pool *outer = sp_scratch_begin(cx);
    bool parsed = sp_expr_parse(cx, text, &(sp_expr_names){.constants = constants}, &expr) &&
                  (expr.width == 1 || sp_fail(cx, SP_INVALID, "expected a number, not a point"));
    /* Without variables everything has been folded. */
    *value = parsed ? expr.steps[expr.results[0]].number : NAN;
    sp_scratch_end(cx, outer);
    return parsed &&
           (!isnan(*value) || sp_fail(cx, SP_INVALID, "%.80s is not a real number", text));
}

bool sp_expr_evaluate(sp_context *cx, const char *text, double *value) {
    return sp_may_continue(cx) && evaluate(cx, text, sp_nil(), value);
}

static bool read_value(sp_context *cx, sp_value given, sp_value constants, double *value) {
    const char *text;
    *value = sp_number_of(given);
    if (sp_is_str(given))
        return sp_read_text(cx, given, &text) && evaluate(cx, text, constants, value);
    return !isnan(*value) ||
           sp_fail(cx, SP_INVALID, "expected a number, not %s", sp_describe(cx->pool, given));
}

static bool read_name(sp_context *cx, sp_value given, const char **name) {
    return sp_read_text(cx, given, name) &&
           ((**name && sp_expr_name_length(*name) == strlen(*name)) ||
            sp_fail(cx, SP_INVALID, "%s is not a name; use letters, then also digits",
                    sp_describe(cx->pool, given)));
}

bool sp_expr_read_constants(sp_context *cx, sp_value given, sp_expr_names *names) {
    sp_value *constants = &names->constants;
    *constants = sp_map();
    names->definitions = given;
    if ((!sp_is_nil(given) && !sp_is_map(given)) || sp_length(given) > MOST_CONSTANTS)
        return sp_fail(cx, SP_INVALID, "expected a map of at most %d constants, such as {\"a\": 2}",
                       MOST_CONSTANTS);
    for (size_t i = 0; i < sp_length(given); i++) {
        const char *name;
        double value;
        if (!sp_may_continue(cx) || !read_name(cx, sp_key_at(given, i), &name))
            return false;
        if (!read_value(cx, sp_value_at(given, i), *constants, &value))
            return sp_fail_in(cx, "%s", name);
        sp_map_set(cx->pool, constants, name, sp_real(value));
    }
    return true;
}

bool sp_expr_read_variable(sp_context *cx, sp_value given, size_t index, sp_expr_names *names) {
    if (sp_is_nil(given))
        return true;
    if (!read_name(cx, given, &names->variables[index]))
        return false;
    sp_map_set(cx->pool, &names->constants, names->variables[index], sp_nil());
    return true;
}

static bool split_range(sp_context *cx, sp_value given, sp_value *ends) {
    const char *text = sp_is_str(given) ? sp_text_of(cx->pool, given) : "",
               *dots = strstr(text, "..");
    sp_numbers numbers;
    *ends = given;
    if (dots && dots > text && dots[2])
        *ends = SP_LIST(cx->pool, sp_strn(text, (size_t)(dots - text)), sp_str(dots + 2));
    if (sp_is_bin(given)) {
        if (!sp_read_numbers(cx, given, SP_ALL_FINITE, &numbers))
            return false;
        *ends = sp_numbers_value(cx->pool, numbers.items, numbers.count, false);
    }
    return (sp_is_list(*ends) && sp_length(*ends) == 2) ||
           sp_fail(cx, SP_INVALID, "expected a range with two ends, such as 0..2*pi, not %s",
                   sp_describe(cx->pool, given));
}

static bool read_end(sp_context *cx, sp_value given, sp_value constants, double *end) {
    return sp_is_str(given) && sp_looks_like_iso_date(sp_bytes_of(given))
               ? sp_read_number(cx, given, end)
               : read_value(cx, given, constants, end);
}

bool sp_expr_read_range(sp_context *cx, sp_value given, sp_value constants, double *low,
                        double *high) {
    sp_value ends;
    double a, b;
    if (!split_range(cx, given, &ends) || !read_end(cx, sp_item(ends, 0), constants, &a) ||
        !read_end(cx, sp_item(ends, 1), constants, &b))
        return false;
    if (fabs(a) > SP_MAX_COORDINATE || fabs(b) > SP_MAX_COORDINATE)
        return sp_fail(cx, SP_INVALID, "the range %g..%g is infinite; give finite ends, within %g",
                       a, b, SP_MAX_COORDINATE);
    if (a == b)
        return sp_fail(cx, SP_INVALID, "the range is empty; give two different ends, not %s twice",
                       sp_number_text(a).text);
    *low = fmin(a, b);
    *high = fmax(a, b);
    return true;
}
