#include "driver/scene/wrap.h"
#include "tests/support/support.h"

static const char *broken(const char *text, size_t lines, double share) {
    const char *result = sp_break_lines(cx->pool, text, lines, share);
    return result ? result : "no way";
}

START_TEST(words_make_even_lines_and_keep_their_brackets) {
    ck_assert_str_eq(broken("one two three four five six", 2, 0.9), "one two three\nfour five six");
    ck_assert_str_eq(broken("aa bb cc dd ee ff", 3, 0.45), "aa bb\ncc dd\nee ff");
    ck_assert_str_eq(broken("Flow rate (litres an hour)", 2, 0.9), "Flow rate\n(litres an hour)");
}
END_TEST

START_TEST(a_formula_breaks_between_its_terms) {
    ck_assert_str_eq(broken("sin(x)+tanh(x/3-1)*cos(x)", 2, 0.9), "sin(x)+\ntanh(x/3-1)*cos(x)");
    ck_assert_str_eq(broken("sin(x)+tanh(x/3-1)*cos(x)", 2, 0.6), "sin(x)+tanh(x/\n3-1)*cos(x)");
}
END_TEST

START_TEST(numbers_and_scripts_stay_whole) {
    ck_assert_str_eq(broken("1.25e-300", 2, 0.9), "no way");
    ck_assert_str_eq(broken("abc^-123", 2, 0.9), "no way");
    ck_assert_str_eq(broken("e^{a + b - c}", 2, 0.9), "no way");
    ck_assert_str_eq(broken("its own\nlines stay", 2, 0.9), "no way");
}
END_TEST

Suite *test_suite(void) {
    return SUITE("wrap", words_make_even_lines_and_keep_their_brackets,
                 a_formula_breaks_between_its_terms, numbers_and_scripts_stay_whole);
}
