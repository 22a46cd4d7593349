#include "server/numeric/gram.h"
#include "tests/support/fitting.h"
#include "tests/support/support.h"

#include <math.h>
#include <string.h>

static bool warned(const char *words) {
    return cx->warning_count == 1 && strstr(cx->warnings[0], words);
}

START_TEST(a_missing_value_breaks_the_curve) {
    sp_plot plot = fit_object("{'type': 'samples', 'x': [0, 1, 2, 3, 4, 5, 6, 7, 8], 'y': [0, 1, "
                              "2, 3, null, 5, 6, null, 8]}");
    ck_assert_uint_eq(plot.count, 3);
    ck_assert_double_eq_tol(curve_at(&plot.objects[0].curve, 1.5, 0, 1), 1.5, 1e-12);
    ck_assert_double_eq_tol(curve_at(&plot.objects[1].curve, 5.5, 0, 1), 5.5, 1e-12);
    ck_assert(plot.objects[2].type == SP_POINTS && plot.objects[2].series == 0 &&
              plot.objects[2].points.points[0] == 8);
    ck_assert(warned("2 rows"));
}
END_TEST

START_TEST(shuffled_rows_are_sorted_but_a_loop_stays_a_path) {
    ck_assert(fit_object("{'type': 'samples', 'x': [3, 0, 4, 1, 2], 'y': [9, 0, 16, 1, 4]}")
                  .objects[0]
                  .graph &&
              warned("--as path"));
    ck_assert(!fit_object("{'type': 'samples', 'x': [2, 1, 0, 1, 2], 'y': [0, 1, 0, -1, 0]}")
                   .objects[0]
                   .graph &&
              warned("--as graph"));
    ck_assert(fit_object("{'type': 'samples', 'x': [2, 1, 0], 'y': [0, 1, 0]}").objects[0].graph &&
              cx->warning_count == 0);
}
END_TEST

START_TEST(a_thin_hysteresis_loop_stays_a_path_but_a_misplaced_row_does_not) {
    double x[] = {0, 1, 2, 3, 4, 3, 2, 1, 0.1}, y[] = {0, 1, 2, 3, 4, 3.1, 2.1, 1.1, 0.2};
    double nearly[] = {0, 1, 2, 3, 5, 4, 6, 7, 8};
    ck_assert(!fit_columns(x, y, 9, "{}").objects[0].graph);
    ck_assert(fit_columns(nearly, nearly, 9, "{}").objects[0].graph);
}
END_TEST

START_TEST(repeated_x_gives_the_points_and_their_means) {
    sp_plot plot =
        fit_object("{'type': 'samples', 'x': [0, 0, 1, 1, 2, 2], 'y': [-1, 1, 1, 3, 3, 5]}");
    ck_assert(warned("means"));
    ck_assert_double_eq_tol(curve_at(&plot.objects[0].curve, 1.5, 0, 1), 3, 1e-12);
    ck_assert_double_eq_tol(sp_number_of(sp_get(plot.objects[0].report, "max_error")), 1, 1e-12);
    ck_assert_uint_eq(plot.objects[1].points.count, 6);
}
END_TEST

START_TEST(a_repeated_point_of_a_path_changes_nothing) {
    const char *fit = "{'as': 'path', 'method': 'interpolate'}";
    sp_curve with = fit_columns((double[]){0, 1, 1, 2, 3, 4}, (double[]){0, 2, 2, 3, 1, 0}, 6, fit)
                        .objects[0]
                        .curve;
    sp_curve without =
        fit_columns((double[]){0, 1, 2, 3, 4}, (double[]){0, 2, 3, 1, 0}, 5, fit).objects[0].curve;
    ck_assert_uint_eq(with.count, without.count);
    for (size_t i = 0; i < 2 * with.count; i++)
        ck_assert_double_eq_tol(with.points[i], without.points[i], 1e-12);
}
END_TEST

START_TEST(spans_without_data_are_bridged_with_least_bending) {
    double x[] = {0, 0.25, 0.5, 0.75, 1, 9, 9.25, 9.5, 9.75, 10}, y[10];
    for (size_t i = 0; i < 10; i++)
        y[i] = 2 * x[i] + 1;
    const char *fits[] = {"{'knots': '1,2,3,4,5,6,7,8,9'}", "{'knots': '0,1,2,3,4,5,6,7,8,9,10'}"};
    for (size_t i = 0; i < 2; i++) {
        sp_object object = fit_columns(x, y, 10, fits[i]).objects[0];
        ck_assert_double_le(sp_number_of(sp_get(object.report, "max_error")), 1e-9);
        ck_assert_double_eq_tol(curve_at(&object.curve, 5, 0, 1), 11, 1e-4);
    }
}
END_TEST

START_TEST(an_option_that_would_be_ignored_is_refused) {
    sp_plot plot;
    assert_refused(try_fit(json("{'objects': [{'type': 'samples', 'y': [1, 2], 'fit': {'method': "
                                "'linear', 'segments': 2}}]}"),
                           &plot),
                   "objects[0].fit.segments", "does not apply");
    assert_refused(
        try_fit(json("{'objects': [{'type': 'samples', 'y': [1, 2], 'x': [1]}]}"), &plot),
        "objects[0].x", "but y has 2");
}
END_TEST

/* The integrals of the products of the four uniform cubics, in 5040ths. */
START_TEST(the_gram_matrix_of_a_uniform_span_is_exact) {
    sp_curve span = {.degree = 3, .count = 4, .knots = (double[]){0, 1, 2, 3, 4, 5, 6, 7}};
    const double expected[4][4] = {
        {20, 129, 60, 1}, {129, 1188, 933, 60}, {60, 933, 1188, 129}, {1, 60, 129, 20}};
    sp_symmetric gram = sp_gram_matrix(cx->pool, &span);
    for (size_t i = 0; i < 4; i++)
        for (size_t j = 0; j <= i; j++)
            ck_assert_double_eq_tol(*sp_symmetric_at(&gram, i, j), expected[i][j] / 5040, 1e-14);
}
END_TEST

Suite *test_suite(void) {
    return SUITE(
        "series", a_thin_hysteresis_loop_stays_a_path_but_a_misplaced_row_does_not,
        a_missing_value_breaks_the_curve, shuffled_rows_are_sorted_but_a_loop_stays_a_path,
        repeated_x_gives_the_points_and_their_means, a_repeated_point_of_a_path_changes_nothing,
        spans_without_data_are_bridged_with_least_bending,
        an_option_that_would_be_ignored_is_refused, the_gram_matrix_of_a_uniform_span_is_exact);
}
