#include "server/fit/defaults.h"

#include <string.h>

sp_options sp_fit_defaults(const sp_source *source) {
    return (sp_options){sp_get(source->plot->options.map, "fit_defaults")};
}

sp_options sp_with_defaults(sp_pool *pool, sp_options options, sp_options defaults,
                            const char *names) {
    for (size_t i = 0; i < sp_length(defaults.map); i++) {
        const char *name = sp_option_name_at(defaults, i);
        if (sp_word_index(names, name) >= 0 && !sp_option_given(options, name))
            sp_options_set(pool, &options, name, sp_value_at(defaults.map, i));
    }
    return options;
}

bool sp_choose_method_with_defaults(sp_context *cx, sp_options *options, sp_options defaults,
                                    const char *handled, const sp_fit_method **method) {
    sp_options preferred = sp_with_defaults(cx->pool, *options, defaults, "method");
    if (sp_choose_method(cx, &preferred, handled, method)) {
        *options = preferred;
    } else {
        if (!*method)
            return false;
        sp_clear_error(cx);
        if (!sp_choose_method(cx, options, handled, method))
            return false;
    }
    *options = sp_with_defaults(cx->pool, *options, defaults, (*method)->about.options);
    return true;
}

static bool mentions(const char *sentence, const char *flag) {
    for (const char *at = sentence; (at = strstr(at, flag)); at++)
        if (strchr(" ,;:", at[strlen(flag)]))
            return true;
    return false;
}

bool sp_withdraw_default(sp_context *cx, sp_options own, sp_options *defaults) {
    /* The option that the error's path names goes first: its sentence may suggest others. */
    for (size_t pass = 0; pass < 2 && cx->error.code == SP_USAGE; pass++)
        for (size_t i = 0; i < sp_length(defaults->map); i++) {
            const char *name = sp_option_name_at(*defaults, i);
            bool blamed = pass == 0 ? sp_same(cx->error.path, sp_format(cx->pool, "fit.%s", name))
                                    : mentions(cx->error.message, sp_option_flag(cx->pool, name));
            if (!blamed || sp_option_given(own, name) || sp_same(name, "method"))
                continue;
            sp_options_set(cx->pool, defaults, name, sp_nil());
            sp_clear_error(cx);
            return true;
        }
    return false;
}
