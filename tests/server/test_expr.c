#include "server/expr/series.h"
#include "tests/support/support.h"

#include <string.h>

static sp_expr parsed(const char *text) {
    sp_expr expr;
    sp_expr_names names = {.variables = {"x|t"}, .constants = json("{'a': 3}")};
    assert_ok(sp_expr_parse(cx, text, &names, &expr));
    return expr;
}

static double value_at(const sp_expr *expr, double x) {
    double value;
    sp_expr_at(expr, sp_expr_workspace(cx->pool, expr), &x, &value);
    return value;
}

START_TEST(spellings_and_precedence) {
    static const struct {
        const char *text;
        double at_two;
    } cases[] = {{"1/2*x", 1},
                 {"-x^2", -4},
                 {"-x**2", -4},
                 {"x^-1", 0.5},
                 {"x^3^2", 512},
                 {"a*t", 6},
                 {"7-x-1", 4},
                 {"8/x/2", 2},
                 {"Pi-pi+π", M_PI},
                 {"ln(x)-log(x)", 0},
                 {"E^x/exp(x)", 1},
                 {"log(8, x)", 3},
                 {"arctan(x, -x)", 0.75 * M_PI},
                 {"np.sqrt(8*x)", 4},
                 {"np.sinc(x/4)", M_2_PI},
                 {"mod(-7, x)", 1},
                 {"-7 % x", 1},
                 {"fmod(-7, x)", -1},
                 {"7 // x", 3},
                 {"(x+1)!", 6},
                 {"surd(-4*x, 3)", -2},
                 {"max(1, x, -5)", 2},
                 {"round(x+.5)+ceil(x+.1)+trunc(-x-.5)", 4},
                 {"0 < x < 1", 0},
                 {"1 < x <= 2", 1},
                 {"x != 2", 0},
                 {"x = 2 and not x > 2", 1},
                 {"x < 0 && sqrt(-x) > 1", 0},
                 {"x < 0 || x >= 2", 1},
                 {"x > 1 ? 5 : 1/0", 5},
                 {"1 if x < 0 else 2 if x < 3 else 3", 2},
                 {"piecewise(x < 0, 1, x < 1, 2)", 0},
                 {"piecewise(x < 0, log(-x), x < 3, 7, 9)", 7},
                 {"BesselJ(1, x)", 0.5767248077568734},
                 {"besy0(x)", 0.5103756726497451},
                 {"sec(x)*cos(x)+csc(x)*sin(x)+cot(x)*tan(x)", 3}};
    for (size_t i = 0; i < SP_COUNT(cases); i++) {
        sp_expr expr = parsed(cases[i].text);
        ck_assert_msg(fabs(value_at(&expr, 2) - cases[i].at_two) < 1e-14, "%s", cases[i].text);
    }
}

static bool parses(const char *text) {
    sp_expr expr;
    return sp_expr_parse(cx, text, &(sp_expr_names){.variables = {"x|t"}, .constants = sp_map()},
                         &expr);
}

START_TEST(mistakes_have_a_caret) {
    assert_refused(parses("1 + sinn(x)"), "", "did you mean 'sin'?\n  1 + sinn(x)\n      ^");
    assert_refused(parses("π*x + t"), "", "--set t=2\n  π*x + t\n        ^");
    assert_refused(parses("sin(r)"), "", "needs a range, as in r=0..1\n  sin(r)\n      ^");
    assert_refused(parses("2x"), "", "2*x\n  2x\n   ^");
    assert_refused(parses("(x"), "", "')' should follow\n  (x\n    ^");
    assert_refused(parses("x)"), "", "closes nothing");
    assert_refused(parses("sin"), "", "write sin(x)");
    assert_refused(parses("sin(x, 1)"), "", "takes 1 argument, not 2");
    assert_refused(parses("besselj(x, 1)"), "", "whole number");
    assert_refused(parses("1e999"), "", "too large");
}

START_TEST(nesting_is_bounded) {
    const char *openings[] = {"(", "-", "x^", "sin(", "not ", "x?1:"};
    for (size_t i = 0; i < SP_COUNT(openings); i++) {
        sp_buffer text = {.pool = cx->pool};
        for (size_t level = 0; level <= SP_EXPR_MAX_NESTING; level++)
            sp_buffer_printf(&text, "%s", openings[i]);
        assert_refused(parses(text.data), "", "limit of 200 levels");
    }
}

/* Each is analytic on 0.2..0.9, and not linear inside, so that the chain rule is tested too. */
static const char *const SMOOTH[] = {"sqrt(x+x^3)",
                                     "cbrt(x^2-1)",
                                     "exp(-x^2)",
                                     "expm1(x^2)",
                                     "log(x+x^2)",
                                     "log1p(x^2)",
                                     "log2(x)*log10(x)",
                                     "sin(3*x^2)",
                                     "cos(3*x^2)",
                                     "tan(x^2)",
                                     "asin(x^2)",
                                     "acos(x^2)",
                                     "atan(3*x^2)",
                                     "sinh(x^2)",
                                     "cosh(x^2-.3)",
                                     "tanh(2*x^2)",
                                     "sech(2*x^2-1)",
                                     "asinh(x^2)",
                                     "acosh(2+x^2)",
                                     "atanh(x^2)",
                                     "sinc(x^2-.3)",
                                     "sinc(5*x)",
                                     "erf(x^2)",
                                     "erfc(2*x^2)",
                                     "gamma(x^2+1)",
                                     "gamma(x/2-3)",
                                     "lgamma(9*x+30)",
                                     "x^x",
                                     "(x-.5)^5",
                                     "(x-2)^-3",
                                     "x^1.5/(1+x^2)",
                                     "atan2(x^2, x-.5)",
                                     "besselj(2, 9*x-3)",
                                     "bessely(1, 3+5*x^2)",
                                     "abs(x-1)*max(x, -x^2)"};

/* The series at a point, summed, gives the function's values nearby: that tests every term. */
START_TEST(series_sum_to_the_function) {
    for (size_t i = 0; i < SP_COUNT(SMOOTH); i++) {
        sp_expr expr = parsed(SMOOTH[i]);
        sp_taylor series;
        ck_assert_uint_eq(0, sp_expr_expand(&expr, sp_series_workspace(cx->pool, &expr),
                                            sp_exactly(0.55), 0.03, SP_MAX_ORDER, &series));
        for (int side = -1; side <= 1; side += 2) {
            double sum = 0, value = value_at(&expr, 0.55 + side * 0.03);
            for (size_t k = SP_MAX_ORDER + 1; k-- > 0;)
                sum = sum * side + sp_middle(sp_term(&series, k));
            ck_assert_msg(fabs(sum - value) < 1e-12 * (1 + fabs(value)), "%s: %g", SMOOTH[i],
                          sum - value);
        }
    }
}

START_TEST(series_on_a_range_hold_those_at_its_points) {
    for (size_t i = 0; i < 20 * SP_COUNT(SMOOTH); i++) {
        sp_expr expr = parsed(SMOOTH[i / 20]);
        sp_series *workspace = sp_series_workspace(cx->pool, &expr);
        double low = 0.2 + 0.5 * uniform(), width = 0.2 * pow(uniform(), 3),
               x = low + width * uniform();
        sp_taylor wide, point;
        ck_assert_uint_eq(0, sp_expr_expand(&expr, workspace, (sp_interval){low, low + width}, 0.1,
                                            SP_MAX_ORDER, &wide));
        sp_expr_expand(&expr, workspace, sp_exactly(x), 0.1, SP_MAX_ORDER, &point);
        ck_assert_msg(sp_holds(wide.terms[0], value_at(&expr, x)), "%s", SMOOTH[i / 20]);
        for (size_t k = 1; k <= SP_MAX_ORDER; k++)
            ck_assert_msg(sp_width(sp_overlap(sp_term(&wide, k), sp_term(&point, k))) >= 0,
                          "%s: term %zu", SMOOTH[i / 20], k);
    }
}

START_TEST(hazards_are_seen) {
    static const struct {
        const char *text;
        unsigned hazards; /* on 0.9..1.1 */
    } cases[] = {{"1/(x-1)", SP_MAY_DIVERGE},     {"tan(x*pi/2)", SP_MAY_DIVERGE},
                 {"gamma(-x)", SP_MAY_DIVERGE},   {"floor(x)", SP_MAY_JUMP},
                 {"atan2(x-1, -1)", SP_MAY_JUMP}, {"abs(x-1)", SP_MAY_KINK},
                 {"min(x, 1)", SP_MAY_KINK},      {"sqrt(x-1)", SP_MAY_KINK | SP_MAY_BE_UNDEFINED},
                 {"log(-x)", SP_NOWHERE_REAL},    {"x < 0 ? log(-x) : x", 0},
                 {"1/(x^2-2*x+1.1)", 0},          {"sqrt(max(0, -x))", 0}};
    for (size_t i = 0; i < SP_COUNT(cases); i++) {
        sp_expr expr = parsed(cases[i].text);
        sp_taylor series;
        unsigned found = sp_expr_expand(&expr, sp_series_workspace(cx->pool, &expr),
                                        (sp_interval){0.9, 1.1}, 0.1, 1, &series);
        ck_assert_msg(found == cases[i].hazards, "%s: %u", cases[i].text, found);
    }
}

START_TEST(many_points_agree_with_one) {
    sp_expr expr;
    double x[150], y[150], values[300];
    assert_ok(sp_expr_parse(cx, "[x*y + 1, x < y ? sin(x) : 2]",
                            &(sp_expr_names){.variables = {"x", "y"}}, &expr));
    for (size_t i = 0; i < SP_COUNT(x); i++)
        x[i] = uniform(), y[i] = uniform();
    sp_expr_many(&expr, sp_expr_workspace(cx->pool, &expr), (const double *[]){x, y}, SP_COUNT(x),
                 values);
    for (size_t i = 0; i < SP_COUNT(x); i++) {
        ck_assert_double_eq(values[2 * i], x[i] * y[i] + 1);
        ck_assert_double_eq(values[2 * i + 1], x[i] < y[i] ? sin(x[i]) : 2);
    }
}

Suite *test_suite(void) {
    return SUITE("expr", spellings_and_precedence, mistakes_have_a_caret, nesting_is_bounded,
                 series_sum_to_the_function, series_on_a_range_hold_those_at_its_points,
                 hazards_are_seen, many_points_agree_with_one);
}
