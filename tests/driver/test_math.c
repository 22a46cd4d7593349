#include "driver/scene/math/parse.h"
#include "driver/terminal/cells.h"
#include "tests/support/support.h"

#include <string.h>

static const char *reading(const char *text) {
    return sp_terminal_text(cx->pool, text);
}

static sp_parsed_math parsed(const char *source) {
    return sp_parse_math(cx->pool, (sp_bytes){source, strlen(source)});
}

START_TEST(money_stays_text) {
    static const char *const texts[] = {"costs $5 or $6", "Price ($)",  "US$/CA$",
                                        "$5-$6",          "5$ or 6$",   "Price ($) and cost ($)",
                                        "$/kWh or $/MWh", "$$",         "$, $$, $$$",
                                        "$HOME/$USER",    "US$5 in A$", "a_b $5, c_d $6"};
    for (size_t i = 0; i < SP_COUNT(texts); i++)
        ck_assert_str_eq(reading(texts[i]), texts[i]);
    ck_assert_str_eq(reading("\\$x\\$"), "$x$");
    ck_assert_str_eq(reading("US$/CA$ m^{2} $\\mu$"), "US$/CA$ m² μ");
}
END_TEST

START_TEST(formulas_read_as_unicode) {
    static const char *const cases[][2] = {{"CO$_2$ $\\pm$5 $ x^2 $", "CO₂ ±5 x²"},
                                           {"$a=-b+c_{i+1}$", "a = −b + cᵢ₊₁"},
                                           {"$\\frac{a+b}{2}$, $\\frac12 x$", "(a+b)/2, (1/2)x"},
                                           {"$\\sqrt[3]{x}\\sin\\theta$", "³√x sin θ"},
                                           {"$e^{i\\pi}$", "e^(iπ)"},
                                           {"$\\left(f'\\right)\\in\\mathbb{R}$", "(f′) ∈ ℝ"},
                                           {"$30^\\circ\\text{ or \\{so\\}}$", "30° or {so}"},
                                           {"$\\foo{x}$", "\\foo{x}"}};
    for (size_t i = 0; i < SP_COUNT(cases); i++)
        ck_assert_str_eq(reading(cases[i][0]), cases[i][1]);
}
END_TEST

START_TEST(an_accent_shares_its_letters_cell) {
    sp_cells cells = sp_cells_new(cx->pool, 2, 1);
    sp_buffer out = {.pool = cx->pool};
    ck_assert_int_eq(sp_cell_width(reading("$\\hat xy$")), 2);
    sp_cells_write(&cells, 0, 0, reading("$\\hat xy$"), 0);
    sp_cells_print(&cells, false, &out);
    ck_assert_str_eq(out.data, "x\u0302y\n");
}
END_TEST

START_TEST(a_terminal_heeds_the_switch_and_notes_faults) {
    sp_options options = {0};
    ck_assert_str_eq(sp_terminal_label(cx, options, "$\\foo\\pi$"), "\\foo π");
    ck_assert_uint_eq(cx->warning_count, 1);
    sp_options_set(cx->pool, &options, "math", sp_bool(false));
    ck_assert_str_eq(sp_terminal_label(cx, options, "$\\pi$"), "$\\pi$");
}
END_TEST

START_TEST(a_malformed_formula_says_why) {
    static const char *const cases[][2] = {{"\\frac{1", "a } is missing"},
                                           {"x}", "a { is missing"},
                                           {"x^", "an argument is missing"},
                                           {"x_1_2", "it has a double script"},
                                           {"\\left(x", "a \\right is missing"},
                                           {"x\\right)", "a \\left is missing"},
                                           {"\\left x\\right)", "a delimiter is missing"},
                                           {"\\sqrt[3", "a ] is missing"},
                                           {"\xff", "it is not UTF-8"}};
    for (size_t i = 0; i < SP_COUNT(cases); i++) {
        ck_assert(!parsed(cases[i][0]).valid);
        ck_assert_str_eq(parsed(cases[i][0]).note, cases[i][1]);
    }
}
END_TEST

static sp_parsed_math nested(const char *opening, const char *closing, int depth) {
    const char *text = "x";
    while (depth-- > 0)
        text = sp_format(cx->pool, "%s%s%s", opening, text, closing);
    return parsed(text);
}

START_TEST(every_kind_of_nesting_has_a_limit) {
    static const char *const kinds[][2] = {{"{", "}"},
                                           {"^{", "}"},
                                           {"\\sqrt ", ""},
                                           {"\\sqrt[", "]x"},
                                           {"\\left(", "\\right)"},
                                           {"\\textstyle ", ""},
                                           {"\\not ", ""}};
    for (size_t i = 0; i < SP_COUNT(kinds); i++)
        ck_assert_str_eq(nested(kinds[i][0], kinds[i][1], SP_MATH_DEEPEST).note,
                         "it is nested more than 32 deep");
    ck_assert(nested("{", "}", SP_MATH_DEEPEST - 1).valid);
}
END_TEST

Suite *test_suite(void) {
    return SUITE("math", money_stays_text, formulas_read_as_unicode,
                 an_accent_shares_its_letters_cell, a_terminal_heeds_the_switch_and_notes_faults,
                 a_malformed_formula_says_why, every_kind_of_nesting_has_a_limit);
}
