/* Sets of options: checking them, and reading them with their defaults. */
#include "protocol/options/options.h"

#include "protocol/base/number.h"
#include "protocol/options/types.h"

#include <assert.h>
#include <math.h>

static const sp_option *row_of(const char *name) {
    const sp_option *option = sp_option_find(name, ~0U, NULL);
    assert(option && "the name is not in the options table");
    return option;
}

static bool read_directions(sp_context *cx, const sp_option *option, sp_value given,
                            sp_value *normal) {
    sp_value parts = sp_split_text(cx->pool, given, option->choices ? "," : "x,");
    if (sp_length(parts) != 2)
        return option->type(cx, option, given, normal);
    *normal = sp_list_sized(cx->pool, 2);
    return option->type(cx, option, sp_item(parts, 0), &sp_list_items(*normal)[0]) &&
           option->type(cx, option, sp_item(parts, 1), &sp_list_items(*normal)[1]);
}

bool sp_option_read(sp_context *cx, const sp_option *option, sp_value given, sp_value *normal) {
    if ((option->per_direction ? read_directions : option->type)(cx, option, given, normal))
        return true;
    if (cx->error.code == SP_INVALID)
        cx->error.code = SP_USAGE;
    return false;
}

static bool refuse_key(sp_context *cx, const char *key, unsigned scopes, const char *others) {
    sp_scope scope;
    const sp_option *elsewhere = sp_option_find(
        key, SP_SCOPE_FIT | SP_SCOPE_STYLE | SP_SCOPE_PLOT | SP_SCOPE_RENDER, &scope);
    if (elsewhere)
        return sp_fail(cx, SP_USAGE, "the key '%s' does not belong here; put it %s", key,
                       scope == SP_SCOPE_FIT     ? "in an object's \"fit\""
                       : scope == SP_SCOPE_STYLE ? "in an object's \"style\""
                       : scope == SP_SCOPE_PLOT  ? "at the top of the structure"
                                                 : "in the options of a render");
    const char *known = sp_format(cx->pool, "%s%s%s", sp_option_names(cx->pool, scopes),
                                  *others ? "|" : "", others);
    return sp_fail(cx, SP_USAGE, "unknown key '%s'; %s", key, sp_suggest(cx->pool, known, key));
}

bool sp_options_read(sp_context *cx, sp_value given, unsigned scopes, const char *others,
                     sp_options *options) {
    *options = (sp_options){sp_map()};
    if (!sp_is_map(given) && !sp_is_nil(given))
        return sp_fail(cx, SP_INVALID, "expected a map, not %s", sp_describe(cx->pool, given));
    for (size_t i = 0; i < sp_length(given); i++) {
        const char *key;
        if (!sp_read_text(cx, sp_key_at(given, i), &key))
            return false;
        if (sp_word_index(others, key) >= 0)
            continue;
        const sp_option *option = sp_option_find(key, scopes, NULL);
        sp_value value = sp_value_at(given, i);
        if (!option)
            return refuse_key(cx, key, scopes, others) || sp_fail_in(cx, "%s", key);
        if (!sp_is_nil(value) && !sp_option_read(cx, option, value, &value))
            return sp_fail_in(cx, "%s", key);
        sp_map_set(cx->pool, &options->map, option->name, value);
    }
    return true;
}

sp_options sp_options_merge(sp_pool *pool, sp_options base, sp_options over) {
    for (size_t i = 0; i < sp_length(over.map); i++)
        sp_map_set(pool, &base.map, sp_option_name_at(over, i), sp_value_at(over.map, i));
    return base;
}

sp_options sp_options_along(sp_pool *pool, sp_options options, size_t direction) {
    sp_options along = options;
    for (size_t i = 0; i < sp_length(options.map); i++) {
        sp_value value = sp_value_at(options.map, i);
        if (sp_is_list(value) && row_of(sp_option_name_at(options, i))->per_direction)
            sp_map_set(pool, &along.map, sp_option_name_at(options, i), sp_item(value, direction));
    }
    return along;
}

void sp_options_set(sp_pool *pool, sp_options *options, const char *name, sp_value normal) {
    sp_map_set(pool, &options->map, row_of(name)->name, normal);
}

/* The given value, the first of a pair, or nil. */
static sp_value value_of(sp_options options, const sp_option *option) {
    sp_value value = sp_get(options.map, option->name);
    return option->per_direction && sp_is_list(value) ? sp_item(value, 0) : value;
}

bool sp_option_given(sp_options options, const char *name) {
    return !sp_is_nil(value_of(options, row_of(name)));
}

bool sp_option_on(sp_options options, const char *name) {
    const sp_option *option = row_of(name);
    sp_value value = value_of(options, option);
    return sp_is_nil(value) ? option->fallback && sp_same(option->fallback, "on")
                            : sp_is_true(value);
}

double sp_option_number(sp_options options, const char *name) {
    const sp_option *option = row_of(name);
    sp_value value = value_of(options, option);
    double fallback;
    if (sp_is_nil(value) && option->fallback && sp_parse_number(option->fallback, &fallback))
        return fallback;
    return sp_number_of(value);
}

size_t sp_option_count(sp_options options, const char *name) {
    double number = sp_option_number(options, name);
    return number > 0 ? (size_t)number : 0;
}

const char *sp_option_text(sp_options options, const char *name) {
    const sp_option *option = row_of(name);
    sp_value value = value_of(options, option);
    return sp_is_str(value) ? sp_bytes_of(value).data : option->fallback;
}

bool sp_option_is(sp_options options, const char *name, const char *word) {
    const char *text = sp_option_text(options, name);
    return text && sp_same(text, word);
}

int sp_option_choice(sp_options options, const char *name) {
    const char *text = sp_option_text(options, name);
    return text ? sp_word_index(row_of(name)->choices, text) : -1;
}

sp_range sp_option_range(sp_options options, const char *name) {
    sp_value ends = value_of(options, row_of(name));
    return (sp_range){sp_number_of(sp_item(ends, 0)), sp_number_of(sp_item(ends, 1))};
}

sp_numbers sp_option_numbers(sp_pool *pool, sp_options options, const char *name) {
    sp_value list = value_of(options, row_of(name));
    sp_numbers numbers = {SP_NEW(pool, double, sp_length(list)), sp_length(list)};
    for (size_t i = 0; i < numbers.count; i++)
        numbers.items[i] = sp_number_of(sp_item(list, i));
    return numbers;
}

const char *sp_option_name_at(sp_options options, size_t index) {
    return sp_bytes_of(sp_key_at(options.map, index)).data;
}
