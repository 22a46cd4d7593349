#include "driver/scene/ticks.h"
#include "tests/support/support.h"

static const char *paired(sp_range own, sp_range other, bool other_is_log) {
    sp_scale scale = sp_scale_new(own, true, false),
             beside = sp_scale_new(other, other_is_log, false);
    sp_ticks ticks = sp_paired_ticks(cx->pool, &scale, &beside, sp_nil(), 5);
    sp_buffer text = {.pool = cx->pool};
    for (size_t i = 0; i < ticks.count; i++)
        sp_buffer_printf(&text, "%s%s", i ? " " : "", ticks.items[i].label);
    return text.data;
}

START_TEST(both_logarithmic_axes_have_powers_if_either_needs_them) {
    const sp_range modest = {0.01, 10}, vast = {1e6, 1};
    ck_assert_str_eq(paired(modest, vast, true), "10⁻² 10⁻¹ 10⁰ 10¹");
    ck_assert_str_eq(paired((sp_range){0.1, 1}, vast, true), "10⁻¹ 2×10⁻¹ 5×10⁻¹ 10⁰");
    ck_assert_str_eq(paired((sp_range){1e3, 1e6}, modest, true), "10³ 10⁴ 10⁵ 10⁶");
    ck_assert_str_eq(paired(modest, vast, false), "0.01 0.1 1 10");
    ck_assert_str_eq(paired(modest, modest, true), "0.01 0.1 1 10");
}
END_TEST

Suite *test_suite(void) {
    return SUITE("paired ticks", both_logarithmic_axes_have_powers_if_either_needs_them);
}
