#include "driver/scene/ticks.h"
#include "tests/support/support.h"

#include <math.h>

static const char *joined(sp_ticks ticks) {
    sp_buffer text = {.pool = cx->pool};
    for (size_t i = 0; i < ticks.count; i++)
        sp_buffer_printf(&text, "%s ", ticks.items[i].label);
    sp_buffer_printf(&text, "[%s]", ticks.note ? ticks.note : "");
    return text.data;
}

static sp_ticks ticks_of(double low, double high, bool log, bool date) {
    sp_scale scale = sp_scale_new((sp_range){low, high}, log, date);
    return sp_scale_ticks(cx->pool, &scale, sp_nil(), 5);
}

static const char *labels(double low, double high) {
    return joined(ticks_of(low, high, false, false));
}

START_TEST(labels_are_round_short_and_true) {
    ck_assert_str_eq(labels(0, 1), "0.0 0.2 0.4 0.6 0.8 1.0 []");
    ck_assert_str_eq(labels(1970, 1950), "1950 1955 1960 1965 1970 []");
    ck_assert_str_eq(labels(-3.3e-9, 3.3e-9), "−2 0 2 [×10⁻⁹]");
    ck_assert_str_eq(labels(1e9, 1e9 + 4), "0 1 2 3 4 [+1×10⁹]");
    ck_assert_str_eq(labels(1e9 - 2, 1e9 + 2), "−2 −1 0 1 2 [+1×10⁹]");
    ck_assert_str_eq(labels(-1e9 - 2, -1e9 + 2), "−2 −1 0 1 2 [−1×10⁹]");
    ck_assert_uint_eq(ticks_of(1e15, 1e15 + 10, false, false).minor.count, 15);
    ck_assert_uint_eq(ticks_of(0, 1, false, false).minor.count, 15);
}
END_TEST

START_TEST(a_count_gets_the_round_ticks_that_come_nearest) {
    sp_scale scale = sp_scale_new((sp_range){-4.5, 94.5}, false, false);
    ck_assert_str_eq(joined(sp_scale_ticks(cx->pool, &scale, sp_int(4), 9)), "0 20 40 60 80 []");
    ck_assert_str_eq(joined(sp_scale_ticks(cx->pool, &scale, sp_int(2), 9)), "0 50 []");
}
END_TEST

START_TEST(logarithmic_labels_suit_the_number_of_decades) {
    ck_assert_str_eq(joined(ticks_of(1e-12, 1e12, true, false)), "10⁻¹⁰ 10⁻⁵ 10⁰ 10⁵ 10¹⁰ []");
    ck_assert_str_eq(joined(ticks_of(0.01, 10, true, false)), "0.01 0.1 1 10 []");
    ck_assert_uint_eq(ticks_of(0.01, 10, true, false).minor.count, 24);
    ck_assert_str_eq(joined(ticks_of(1, 30, true, false)), "1 2 5 10 20 []");
    ck_assert_str_eq(joined(ticks_of(3, 4, true, false)), "3.0 3.2 3.4 3.6 3.8 4.0 []");
}
END_TEST

START_TEST(dates_follow_the_calendar) {
    const double day = 86400, leap_day = 1709164800;
    ck_assert_str_eq(joined(ticks_of(leap_day - day, leap_day + 2 * day, false, true)),
                     "28 Feb\n2024 29 Feb 1 Mar 2 Mar []");
    ck_assert_str_eq(joined(ticks_of(leap_day - 100 * day, leap_day + 10 * day, false, true)),
                     "Dec\n2023 Jan\n2024 Feb Mar []");
    ck_assert_str_eq(joined(ticks_of(-365 * day - 7200, -365 * day + 3600, false, true)),
                     "22:00\n31 Dec 1968 23:00 00:00\n1 Jan 1969 01:00 []");
    ck_assert_str_eq(joined(ticks_of(day - 7200, day + 3600, false, true)),
                     "22:00 23:00 00:00 01:00 []");
    ck_assert_str_eq(joined(ticks_of(leap_day + 0.05, leap_day + 0.35, false, true)),
                     "00:00:00.1\n29 Feb 2024 00:00:00.2 00:00:00.3 []");
    ck_assert_str_eq(joined(ticks_of(-3e9, 1e9, false, true)), "1900 1950 2000 []");
}
END_TEST

START_TEST(any_range_has_few_distinct_ticks_within_it) {
    for (int i = 0; i < 3000; i++) {
        double low = pow(10, 30 * uniform() - 15), high = low * (1 + pow(10, 18 * uniform() - 13));
        sp_ticks ticks = ticks_of(low, high, i % 3 == 1, i % 3 == 2);
        ck_assert_uint_le(ticks.count, 9);
        ck_assert_uint_ge(ticks.count, 1);
        for (size_t k = 0; k < ticks.count; k++) {
            ck_assert(fabs(ticks.items[k].value - (low + high) / 2) < 0.51 * (high - low));
            ck_assert(k == 0 || (ticks.items[k].value > ticks.items[k - 1].value &&
                                 !sp_same(ticks.items[k].label, ticks.items[k - 1].label)));
        }
    }
}
END_TEST

START_TEST(a_viewport_maps_the_page_back_to_data) {
    sp_viewport viewport = {{10, 20, 110, 220},
                            {sp_scale_new((sp_range){5, 1}, false, false),
                             sp_scale_new((sp_range){1, 1e4}, true, false)}};
    sp_xy data = sp_viewport_data(&viewport, (sp_xy){35, 70});
    ck_assert_double_eq_tol(data.x, 4, 1e-12);
    ck_assert_double_eq_tol(data.y, 1000, 1e-9);
    ck_assert_double_eq_tol(sp_viewport_along(&viewport, 1, 3, true), 70, 1e-12);
}
END_TEST

Suite *test_suite(void) {
    return SUITE("ticks", labels_are_round_short_and_true,
                 a_count_gets_the_round_ticks_that_come_nearest,
                 logarithmic_labels_suit_the_number_of_decades, dates_follow_the_calendar,
                 any_range_has_few_distinct_ticks_within_it, a_viewport_maps_the_page_back_to_data);
}
