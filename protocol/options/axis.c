#include "protocol/options/axis.h"

#include "protocol/base/number.h"
#include "protocol/options/types.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    MOST_TICKS = 1000
};

/* How much of a pattern, in which 0 stands for any digit, the text follows. */
static size_t matching_length(const char *text, const char *pattern) {
    size_t at = 0;
    while (pattern[at] && (pattern[at] == '0'   ? isdigit((unsigned char)text[at])
                           : pattern[at] == 'T' ? text[at] == 'T' || text[at] == ' '
                                                : text[at] == pattern[at]))
        at++;
    return at;
}

static int field_at(const char *text, size_t length, size_t at) {
    return at < length ? (int)strtol(text + at, NULL, 10) : 0;
}

/* Turns a date into seconds, before it can be taken for the subtraction 2024-3-1. */
static bool convert_date(sp_context *cx, sp_value *value) {
    const char *text = sp_is_str(*value) ? sp_text_of(cx->pool, *value) : "";
    text += strspn(text, " ");
    size_t length = matching_length(text, "0000-00-00T00:00:00");
    if (length < strlen("0000-00-00"))
        return true;
    struct tm given = {.tm_year = field_at(text, length, 0) - 1900,
                       .tm_mon = field_at(text, length, 5) - 1,
                       .tm_mday = field_at(text, length, 8),
                       .tm_hour = field_at(text, length, 11),
                       .tm_min = field_at(text, length, 14),
                       .tm_sec = field_at(text, length, 17)},
              carried = given;
    double seconds = (double)timegm(&carried), fraction = 0;
    const char *rest = text + length;
    if (length == 19 && *rest == '.')
        rest = sp_scan_number(rest, rest + strlen(rest), &fraction);
    *value = sp_real(seconds + fraction);
    return (rest && !rest[strspn(rest, "Z ")] && (length <= 11 || length == 16 || length == 19) &&
            carried.tm_mon == given.tm_mon && carried.tm_hour == given.tm_hour &&
            carried.tm_min == given.tm_min) ||
           sp_fail(cx, SP_USAGE, "'%s' is not a date such as 2024-03-01 or 2024-03-01T12:30", text);
}

bool sp_read_position(sp_context *cx, sp_value given, sp_value *normal) {
    double number;
    if (!convert_date(cx, &given) || !sp_read_number(cx, given, &number))
        return false;
    *normal = sp_real(number);
    return true;
}

bool sp_type_axis_range(sp_context *cx, const sp_option *option, sp_value given, sp_value *normal) {
    sp_value ends = sp_split_range(cx->pool, given);
    if (!sp_is_list(ends) || sp_length(ends) != 2)
        return sp_type_range(cx, option, given, normal);
    return convert_date(cx, &sp_list_items(ends)[0]) && convert_date(cx, &sp_list_items(ends)[1]) &&
           sp_type_range(cx, option, ends, normal);
}

bool sp_type_axis_places(sp_context *cx, const sp_option *option, sp_value given,
                         sp_value *normal) {
    sp_value parts = sp_split_text(cx->pool, given, ",");
    if (!sp_is_list(parts))
        return sp_type_numbers(cx, option, given, normal);
    sp_value places = sp_list_sized(cx->pool, sp_length(parts));
    for (size_t i = 0; i < sp_length(parts); i++) {
        sp_list_items(places)[i] = sp_item(parts, i);
        if (!convert_date(cx, &sp_list_items(places)[i]))
            return false;
    }
    return sp_type_numbers(cx, option, places, normal);
}

static bool read_tick(sp_context *cx, sp_value given, sp_value *tick) {
    sp_value parts = sp_split_once(cx->pool, given, "=");
    if (!sp_is_list(parts))
        parts = SP_LIST(cx->pool, parts);
    if (sp_length(parts) < 1 || sp_length(parts) > 2)
        return sp_fail(cx, SP_USAGE, "a tick is a position, or [position, label]");
    *tick = sp_list_sized(cx->pool, sp_length(parts));
    return sp_read_position(cx, sp_item(parts, 0), &sp_list_items(*tick)[0]) &&
           (sp_length(parts) == 1 ||
            sp_type_text(cx, NULL, sp_item(parts, 1), &sp_list_items(*tick)[1]));
}

bool sp_type_ticks(sp_context *cx, const sp_option *option, sp_value given, sp_value *normal) {
    const char *text = sp_is_str(given) ? sp_text_of(cx->pool, given) : "";
    double count;
    sp_numbers numbers;
    if (sp_word_index("auto|none|pi", text) >= 0) {
        *normal = sp_str(text);
        return true;
    }
    if (sp_is_number(given) || sp_parse_number(text, &count))
        return sp_type_integer(cx, option, given, normal);
    if (sp_is_bin(given)) {
        if (!sp_read_numbers(cx, given, SP_ALL_FINITE, &numbers))
            return false;
        given = sp_numbers_value(cx->pool, numbers.items, numbers.count, false);
    }
    sp_value parts = sp_split_text(cx->pool, given, ",");
    if (!sp_is_list(parts) || sp_length(parts) > MOST_TICKS)
        return sp_fail(cx, SP_USAGE,
                       "expected auto, none, pi, a count, or up to %d positions such as 0,5,10",
                       MOST_TICKS);
    *normal = sp_list();
    for (size_t i = 0; i < sp_length(parts); i++) {
        sp_value tick;
        if (sp_is_blank_text(cx->pool, sp_item(parts, i)))
            continue;
        if (!read_tick(cx, sp_item(parts, i), &tick))
            return sp_fail_in(cx, "[%zu]", i);
        sp_list_add(cx->pool, normal, tick);
    }
    return true;
}
