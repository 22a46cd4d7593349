#include "server/expr/limit.h"
#include "tests/support/support.h"

#include <math.h>

static sp_evaluator *evaluator_of(const char *text) {
    sp_expr expr;
    assert_ok(sp_expr_parse(cx, text, &(sp_expr_names){.variables = {"x"}}, &expr));
    return sp_evaluator_new(cx->pool, &expr);
}

/* The values are closed forms, or mpmath's at 100 digits. */
START_TEST(balls_take_over_where_doubles_fail) {
    static const struct {
        const char *text;
        double x, value;
    } cases[] = {{"(1-cos(x))/x^2", 1e-9, 0.5},     {"(1+1/x)^x", 1e18, M_E},
                 {"log(1+exp(x))", 900, 900},       {"exp(-x)*cosh(x)", 800, 0.5},
                 {"gamma(x+1)/gamma(x)", 300, 300}, {"(x+1e20)-1e20", 0.25, 0.25},
                 {"x*(0.1+0.2-0.3+1e-30)", 1e30, 1}};
    for (size_t i = 0; i < SP_COUNT(cases); i++) {
        double value, error;
        ck_assert(sp_evaluate(evaluator_of(cases[i].text), (double[]){cases[i].x, 0},
                              &(sp_accuracy){.relative = 1e-12}, &value, &error) == SP_FOUND);
        ck_assert_msg(fabs(value / cases[i].value - 1) < 1e-12, "%s is %g", cases[i].text, value);
        ck_assert_double_le(error, 1e-12 * value);
    }
}
END_TEST

START_TEST(an_ordinary_function_needs_no_balls) {
    sp_evaluator *evaluator = evaluator_of("sin(x)*exp(-x^2)+0.1");
    for (int i = 0; i < 100; i++) {
        double x = i / 10.0, value, error;
        sp_evaluate(evaluator, (double[]){x, 0}, &(sp_accuracy){.relative = 1e-9}, &value, &error);
        ck_assert_double_eq_tol(value, sin(x) * exp(-x * x) + 0.1, 1e-15);
    }
    ck_assert_ptr_null(evaluator->balls);
}
END_TEST

START_TEST(limits_follow_from_the_form) {
    static const struct {
        const char *text;
        double limit;
    } cases[] = {{"1/log(x)", 0},
                 {"1e-300/x", INFINITY},
                 {"5+log(x)/1e9", -INFINITY},
                 {"atan(1/x)", M_PI_2},
                 {"sin(x)/x", NAN}};
    for (size_t i = 0; i < SP_COUNT(cases); i++) {
        double limit;
        sp_expr_limits(evaluator_of(cases[i].text), (sp_range){-1e-20, 1e-20}, 1e-10, &limit);
        ck_assert_msg(isnan(cases[i].limit)
                          ? isnan(limit)
                          : limit == cases[i].limit || fabs(limit - cases[i].limit) < 1e-15,
                      "%s tends to %g", cases[i].text, limit);
    }
}
END_TEST

Suite *test_suite(void) {
    return SUITE("evaluator", balls_take_over_where_doubles_fail,
                 an_ordinary_function_needs_no_balls, limits_follow_from_the_form);
}
