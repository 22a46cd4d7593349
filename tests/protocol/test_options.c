#include "protocol/options/size.h"
#include "protocol/options/types.h"
#include "tests/support/support.h"

#include <math.h>

static bool read_options(const char *text, unsigned scopes, sp_options *options) {
    return sp_options_read(cx, json(text), scopes, "", options);
}

START_TEST(every_row_is_unique_and_its_default_is_valid) {
    const sp_option_group *group;
    for (size_t g = 0; (group = sp_option_group_at(g)); g++)
        for (const sp_option *option = group->options; option < group->options + group->count;
             option++) {
            sp_value normal, again;
            ck_assert_msg(sp_option_find(option->name, ~0U, NULL) == option, "%s stands twice",
                          option->name);
            ck_assert_msg(option->help && (option->argument || option->choices ||
                                           option->type == sp_type_switch),
                          "%s lacks help", option->name);
            if (!option->fallback)
                continue;
            assert_ok(sp_option_read(cx, option, sp_str(option->fallback), &normal) &&
                      sp_option_read(cx, option, normal, &again));
            ck_assert(msgpack_object_equal(normal, again));
        }
}
END_TEST

START_TEST(text_and_native_values_mean_the_same) {
    sp_options typed, native;
    assert_ok(read_options("{'xrange': '-1.5..2', 'knots': '1,2', 'degree': '3x2', 'size': "
                           "'640x480', 'color': '#ff0000'}",
                           ~0U, &typed));
    assert_ok(read_options("{'xrange': [-1.5, 2], 'knots': [1, 2], 'degree': [3, 2], 'size': [640, "
                           "480], 'color': [1, 0, 0]}",
                           ~0U, &native));
    ck_assert(msgpack_object_equal(typed.map, native.map));
    ck_assert_uint_eq(sp_option_count(sp_options_along(cx->pool, typed, 1), "degree"), 2);
    assert_ok(read_options("{'yrange': '0..'}", ~0U, &typed));
    ck_assert(sp_option_range(typed, "yrange").low == 0 &&
              isnan(sp_option_range(typed, "yrange").high));
}
END_TEST

START_TEST(mistakes_name_the_key_and_the_remedy) {
    sp_options options;
    assert_refused(read_options("{'degere': 3}", SP_SCOPE_FIT, &options), "degere",
                   "did you mean 'degree'?");
    assert_refused(read_options("{'degree': 9}", SP_SCOPE_FIT, &options), "degree",
                   "from 1 to 7, not 9");
    assert_refused(read_options("{'color': 'red'}", SP_SCOPE_FIT, &options), "color", "\"style\"");
    assert_refused(read_options("{'xrange': [1, 1]}", SP_SCOPE_PLOT, &options), "xrange", "empty");
    assert_refused(read_options("{'size': '3inx200px'}", SP_SCOPE_RENDER, &options), "size",
                   "800x600");
}
END_TEST

START_TEST(a_unit_holds_for_both_sides) {
    sp_page_length width, height;
    ck_assert(sp_parse_size("3x2in", &width, &height) && width.physical && width.value == 216 &&
              height.value == 144);
    ck_assert(sp_parse_size("25.4mmx1in", &width, &height) &&
              fabs(width.value - height.value) < 1e-12);
}
END_TEST

Suite *test_suite(void) {
    return SUITE("options", every_row_is_unique_and_its_default_is_valid,
                 text_and_native_values_mean_the_same, mistakes_name_the_key_and_the_remedy,
                 a_unit_holds_for_both_sides);
}
