#include "client/lib/callback.h"
#include "tests/support/support.h"

#include <math.h>

static double call(double x, void *data) {
    return (*(double (**)(double))data)(x);
}

static sp_sampling sample(double (*function)(double), double low, double high) {
    sp_sampling rows;
    assert_ok(sp_sample_callback(
        cx, &(sp_callback){.function = call, .data = &function, .range = {low, high}}, &rows));
    return rows;
}

static size_t count_pieces(sp_sampling rows) {
    size_t pieces = 0;
    for (size_t i = 0; i < rows.count; i++)
        pieces += !isnan(rows.y[i]) && (i == 0 || isnan(rows.y[i - 1]));
    return pieces;
}

static double spiked(double x) {
    return sin(x) + exp(-pow(100 * (x - 0.7), 2));
}

static double periodic(double x) {
    return sin(200 * M_PI * x);
}

START_TEST(chords_follow_spikes_and_fast_waves) {
    double (*const functions[])(double) = {spiked, periodic, fabs, cbrt};
    for (size_t k = 0; k < SP_COUNT(functions); k++) {
        sp_sampling rows = sample(functions[k], k == 1 ? 0 : -3.1, 1);
        double worst = 0;
        for (size_t i = 1; i < rows.count; i++)
            worst = fmax(worst, fabs(functions[k](rows.x[i - 1] / 2 + rows.x[i] / 2) -
                                     (rows.y[i - 1] + rows.y[i]) / 2));
        ck_assert_double_lt(worst, 2e-4);
        ck_assert(count_pieces(rows) == 1 && !rows.has_pole && cx->warning_count == 0);
    }
}
END_TEST

static double reciprocal(double x) {
    return 1 / x;
}

START_TEST(the_curve_breaks_at_poles_and_jumps) {
    sp_sampling tangent = sample(tan, -5, 5), stairs = sample(floor, -0.5, 3.5),
                pole = sample(reciprocal, -1, 1);
    ck_assert_uint_eq(count_pieces(tangent), 5);
    ck_assert(tangent.has_pole && tangent.view.high > 3 && tangent.view.high < 30);
    ck_assert(count_pieces(stairs) == 5 && !stairs.has_pole);
    ck_assert(count_pieces(pole) == 2 && pole.has_pole);
}
END_TEST

START_TEST(the_curve_runs_up_to_the_edge_of_its_domain) {
    sp_sampling root = sample(sqrt, -1.3, 2);
    ck_assert_double_eq_tol(root.x[0], 0, 1e-11);
    ck_assert(count_pieces(root) == 1 && !root.has_pole);
    double (*function)(double) = sqrt;
    assert_refused(
        sp_sample_callback(
            cx, &(sp_callback){.function = call, .data = &function, .range = {-2, -1}}, &root),
        "", "no finite value");
}
END_TEST

/* Narrower than the first rows are apart, and wider than 2,000 places are. */
static double needle(double x, void *place) {
    return x + exp(-pow((x - *(double *)place) / 2e-4, 2));
}

START_TEST(a_needle_is_found_wherever_it_stands) {
    for (int k = 1; k < 100; k++) {
        double place = fmod(k * M_SQRT2, 1), highest = 0;
        sp_sampling rows;
        assert_ok(sp_sample_callback(
            cx, &(sp_callback){.function = needle, .data = &place, .range = {0, 1}}, &rows));
        for (size_t i = 0; i < rows.count; i++)
            highest = fmax(highest, rows.y[i] - rows.x[i]);
        ck_assert_double_eq_tol(highest, 1, 1e-3);
    }
}
END_TEST

Suite *test_suite(void) {
    return SUITE("callback", a_needle_is_found_wherever_it_stands,
                 chords_follow_spikes_and_fast_waves, the_curve_breaks_at_poles_and_jumps,
                 the_curve_runs_up_to_the_edge_of_its_domain);
}
