#include "protocol/base/iso_date.h"
#include "protocol/base/number.h"
#include "tests/support/support.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

START_TEST(numbers_are_read_as_strtod_reads_them) {
    for (int i = 0; i < 20000; i++) {
        char text[64];
        double value;
        snprintf(text, sizeof text, "%.*g", 1 + i % 22,
                 (uniform() - 0.5) * pow(10, i % 3 ? 12 * uniform() - 6 : 620 * uniform() - 320));
        if (!sp_parse_number(text, &value) || value != strtod(text, NULL))
            ck_abort_msg("%s", text);
        if (strtod(sp_number_text(value).text, NULL) != value)
            ck_abort_msg("%s does not survive printing", text);
    }
}
END_TEST

START_TEST(words_and_ranges_are_not_numbers) {
    const char *refused[] = {"", "-", ".", "nan", "inf", "0x10", "1e999", "1e", "1 2", "1,5"},
               *range = "0..1";
    double value;
    for (size_t i = 0; i < SP_COUNT(refused); i++)
        ck_assert_msg(!sp_parse_number(refused[i], &value), "%s", refused[i]);
    ck_assert_ptr_eq(sp_scan_number(range, range + 4, &value), range + 1);
    ck_assert(sp_parse_number(" -.0046 ", &value) && value == -0.0046);
}
END_TEST

static void count_release(void *count) {
    ++*(int *)count;
}

static bool allocate_too_much(sp_context *job, void *count) {
    sp_scratch_begin(job);
    sp_pool_defer(job->pool, count_release, count);
    return sp_alloc(job->pool, 1 << 20, 1) != NULL;
}

START_TEST(a_job_over_its_budget_fails_and_releases_what_it_held) {
    sp_context job;
    int released = 0;
    ck_assert(sp_context_open(&job, 1 << 16));
    ck_assert(!sp_run(&job, allocate_too_much, &released));
    ck_assert_int_eq(job.error.code, SP_LIMIT);
    sp_context_close(&job);
    ck_assert_int_eq(released, 1);
}
END_TEST

START_TEST(ill_formed_text_is_found_and_made_printable) {
    const char *bad[] = {"\xC0\x80", "\xED\xA0\x80", "\xEF\xBF\xBF", "a\xFF", "\xE2\x82"};
    for (size_t i = 0; i < SP_COUNT(bad); i++)
        ck_assert(!sp_utf8_valid(bad[i], strlen(bad[i])));
    char text[] = "Łódź\x1B[2J\xFF";
    sp_make_printable(text);
    ck_assert_str_eq(text, "Łódź?[2J?");
}
END_TEST

START_TEST(a_near_word_is_suggested_and_otherwise_all) {
    ck_assert_str_eq(sp_suggest(cx->pool, "title|degree", "degere"), "did you mean 'degree'?");
    ck_assert_str_eq(sp_suggest(cx->pool, "a|b|c", "zebra"), "use a, b or c");
}
END_TEST

/* The seconds are those of GNU date. */
START_TEST(iso_dates_are_read_and_impossible_ones_refused) {
    static const struct {
        const char *text;
        double seconds;
    } dates[] = {{"2024-10", 1727740800},   {"2024-02-29", 1709164800},
                 {"1969-12-31 23:59", -60}, {"2024-10-11T08:30:15.5+02:00", 1728628215.5},
                 {"2023-02-29", NAN},       {"2024-10-11T25:00", NAN},
                 {"2024-10-11x", NAN}};
    for (size_t i = 0; i < SP_COUNT(dates); i++) {
        sp_bytes text = {dates[i].text, strlen(dates[i].text)};
        double seconds;
        ck_assert(sp_looks_like_iso_date(text));
        ck_assert_msg(sp_parse_iso_date(text, &seconds) ? seconds == dates[i].seconds
                                                        : isnan(dates[i].seconds),
                      "%s", dates[i].text);
    }
}
END_TEST

Suite *test_suite(void) {
    return SUITE("base", iso_dates_are_read_and_impossible_ones_refused,
                 numbers_are_read_as_strtod_reads_them, words_and_ranges_are_not_numbers,
                 a_job_over_its_budget_fails_and_releases_what_it_held,
                 ill_formed_text_is_found_and_made_printable,
                 a_near_word_is_suggested_and_otherwise_all);
}
