#include "protocol/options/types.h"

#include "protocol/base/number.h"

#include <math.h>
#include <string.h>

bool sp_type_switch(sp_context *cx, const sp_option *option, sp_value given, sp_value *normal) {
    (void)option;
    int word = sp_word_index("false|true|off|on|no|yes", sp_text_of(cx->pool, given));
    if (!sp_is_bool(given) && word < 0)
        return sp_fail(cx, SP_USAGE, "expected true or false, not %s",
                       sp_describe(cx->pool, given));
    *normal = sp_is_bool(given) ? given : sp_bool(word % 2 == 1);
    return true;
}

static bool check_range(sp_context *cx, const sp_option *option, double number, bool whole) {
    bool bounded = option->least != 0 || option->most != 0;
    bool high_enough = option->above_least ? number > option->least : number >= option->least;
    if ((!bounded || (high_enough && number <= option->most)) &&
        (!whole || number == floor(number)))
        return true;
    const char *upper = isinf(option->most) ? ""
                                            : sp_format(cx->pool, " %s %s",
                                                        option->above_least ? "and up to" : "to",
                                                        sp_number_text(option->most).text);
    return sp_fail(cx, SP_USAGE, "expected a %snumber %s %s%s, not %s", whole ? "whole " : "",
                   option->above_least ? "above"
                   : *upper            ? "from"
                                       : "of at least",
                   sp_number_text(option->least).text, upper, sp_number_text(number).text);
}

bool sp_type_integer(sp_context *cx, const sp_option *option, sp_value given, sp_value *normal) {
    double number;
    if (!sp_read_number(cx, given, &number) || !check_range(cx, option, number, true))
        return false;
    *normal = sp_int((int64_t)fmax(-0x1p62, fmin(number, 0x1p62)));
    return true;
}

bool sp_type_number(sp_context *cx, const sp_option *option, sp_value given, sp_value *normal) {
    double number;
    if (!sp_read_number(cx, given, &number) || !check_range(cx, option, number, false))
        return false;
    *normal = sp_real(number);
    return true;
}

bool sp_type_text(sp_context *cx, const sp_option *option, sp_value given, sp_value *normal) {
    (void)option;
    const char *text;
    if (!sp_read_text(cx, given, &text))
        return false;
    *normal = sp_str(text);
    return true;
}

bool sp_type_choice(sp_context *cx, const sp_option *option, sp_value given, sp_value *normal) {
    const char *word = sp_is_str(given) ? sp_text_of(cx->pool, given) : "";
    if (sp_word_index(option->choices, word) < 0)
        return sp_fail(cx, SP_USAGE, "%s is not a choice; %s", sp_describe(cx->pool, given),
                       sp_suggest(cx->pool, option->choices, word));
    *normal = sp_str(word);
    return true;
}

bool sp_type_range(sp_context *cx, const sp_option *option, sp_value given, sp_value *normal) {
    (void)option;
    sp_value parts = sp_split_range(cx->pool, given);
    sp_numbers ends = {0};
    if ((sp_is_list(parts) || sp_is_bin(parts)) &&
        !sp_read_numbers(cx, parts, SP_MAY_BE_MISSING, &ends))
        return false;
    if (ends.count != 2)
        return sp_fail(cx, SP_USAGE, "expected a range such as 0..5, not %s",
                       sp_describe(cx->pool, given));
    if (ends.items[0] == ends.items[1])
        return sp_fail(cx, SP_USAGE, "the range is empty; give two different ends, not %s twice",
                       sp_number_text(ends.items[0]).text);
    *normal = sp_list_sized(cx->pool, 2);
    for (size_t i = 0; i < 2; i++)
        sp_list_items(*normal)[i] = isnan(ends.items[i]) ? sp_nil() : sp_real(ends.items[i]);
    return true;
}

bool sp_type_numbers(sp_context *cx, const sp_option *option, sp_value given, sp_value *normal) {
    sp_value list =
        sp_is_number(given) ? SP_LIST(cx->pool, given) : sp_split_text(cx->pool, given, ",");
    sp_numbers numbers;
    if (!sp_read_numbers(cx, list, SP_ALL_FINITE, &numbers))
        return false;
    for (size_t i = 0; i < numbers.count; i++)
        if (!check_range(cx, option, numbers.items[i], false))
            return sp_fail_in(cx, "[%zu]", i);
    *normal = sp_numbers_value(cx->pool, numbers.items, numbers.count, false);
    return true;
}

sp_value sp_split_text(sp_pool *pool, sp_value value, const char *separators) {
    if (!sp_is_str(value))
        return value;
    sp_bytes text = sp_bytes_of(value);
    sp_value parts = sp_list();
    size_t start = 0;
    int depth = 0;
    for (size_t at = 0; at < text.size; at++) {
        char c = text.data[at];
        depth += (c == '(' || c == '[') - (c == ')' || c == ']');
        if (depth == 0 && c && strchr(separators, c)) {
            sp_list_add(pool, &parts, sp_strn(text.data + start, at - start));
            start = at + 1;
        }
    }
    sp_list_add(pool, &parts, sp_strn(text.data + start, text.size - start));
    return parts;
}

sp_value sp_split_once(sp_pool *pool, sp_value given, const char *separator) {
    sp_bytes text = sp_bytes_of(given);
    const char *at = sp_is_str(given) && text.size
                         ? memmem(text.data, text.size, separator, strlen(separator))
                         : NULL;
    if (!at)
        return given;
    size_t before = (size_t)(at - text.data), after = before + strlen(separator);
    return SP_LIST(pool, sp_strn(text.data, before), sp_strn(text.data + after, text.size - after));
}

bool sp_is_blank_text(sp_pool *pool, sp_value value) {
    const char *text = sp_text_of(pool, value);
    return sp_is_str(value) && !text[strspn(text, " ")];
}

sp_value sp_split_range(sp_pool *pool, sp_value given) {
    sp_value parts = sp_split_once(pool, given, "..");
    if (!sp_is_list(parts) || sp_length(parts) != 2)
        return parts;
    sp_value low = sp_item(parts, 0), high = sp_item(parts, 1);
    return SP_LIST(pool, sp_is_blank_text(pool, low) ? sp_nil() : low,
                   sp_is_blank_text(pool, high) ? sp_nil() : high);
}
