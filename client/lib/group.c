#include "client/lib/group.h"

#include "client/read/words.h"
#include "protocol/options/types.h"

#include <string.h>

sp_options *sp_group_options(sp_group *group, sp_scope scope) {
    return scope == SP_SCOPE_READ  ? &group->read
           : scope == SP_SCOPE_FIT ? &group->fit
                                   : &group->style;
}

const char *sp_key_of_flag(sp_pool *pool, const char *flag, size_t size) {
    char *key = sp_text_copy(pool, flag, size);
    for (char *at = key; (at = strchr(at, '-'));)
        *at = '_';
    return key;
}

static bool leave_to_the_server(sp_context *cx, const char *text, double *value) {
    *value = 0;
    return sp_fail(cx, SP_UNAVAILABLE, "'%s' is not a plain number", text);
}

static bool check_value(sp_context *cx, const sp_option *option, sp_scope scope, const char *text,
                        sp_value *value) {
    bool local = scope == SP_SCOPE_READ || scope == SP_SCOPE_COMMAND;
    cx->evaluate = local ? NULL : leave_to_the_server;
    bool valid = sp_option_read(cx, option, sp_str(text), value);
    cx->evaluate = NULL;
    if (valid)
        return true;
    sp_error cause = sp_take_error(cx);
    *value = sp_str(text);
    return cause.code == SP_UNAVAILABLE ||
           sp_fail(cx, SP_USAGE, "%s: %s", sp_option_flag(cx->pool, option->name), cause.message);
}

bool sp_set_from_text(sp_context *cx, const sp_option *option, sp_scope scope, const char *text,
                      sp_options *options) {
    sp_value value = sp_nil();
    if (text && !check_value(cx, option, scope, text, &value))
        return false;
    if (text && option->repeats) {
        sp_value list = sp_get(options->map, option->name);
        list = sp_is_nil(list) ? sp_list() : list;
        bool several = scope == SP_SCOPE_PLOT && sp_is_list(value);
        for (size_t i = 0; i < (several ? sp_length(value) : 1); i++)
            sp_list_add(cx->pool, &list, several ? sp_item(value, i) : value);
        value = list;
    }
    sp_options_set(cx->pool, options, option->name, value);
    return true;
}

bool sp_group_constants(sp_context *cx, const sp_group *group, sp_value *constants) {
    sp_value settings = sp_get(group->read.map, "set");
    for (size_t i = 0; i < sp_length(settings); i++) {
        sp_value parts = sp_split_text(cx->pool, sp_item(settings, i), ",");
        for (size_t k = 0; k < sp_length(parts); k++) {
            const char *part = sp_text_of(cx->pool, sp_item(parts, k)), *equals = strchr(part, '=');
            if (!equals || equals == part || !equals[1])
                return sp_fail(cx, SP_USAGE,
                               "--set: expected a name and a value, as in a=2, not %s",
                               sp_describe(cx->pool, sp_item(parts, k)));
            sp_bytes name = sp_trim(sp_between(part, equals));
            sp_map_set(cx->pool, constants, sp_text_copy(cx->pool, name.data, name.size),
                       sp_str(equals + 1));
        }
    }
    return true;
}
