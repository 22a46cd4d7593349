#include "protocol/options/types.h"

#include <string.h>

/* A map of fit options, or as text "degree=5 ends=natural". */
static bool read_fit_options(sp_context *cx, const sp_option *option, sp_value given,
                             sp_value *normal) {
    (void)option;
    sp_value map = sp_is_str(given) ? sp_map() : given;
    sp_value settings = sp_is_str(given) ? sp_split_text(cx->pool, given, " ") : sp_nil();
    for (size_t i = 0; i < sp_length(settings); i++) {
        char *key = sp_text_of(cx->pool, sp_item(settings, i)), *equals = strchr(key, '=');
        if (equals)
            *equals = '\0';
        if (*key)
            sp_map_set(cx->pool, &map, key, sp_str(equals ? equals + 1 : "on"));
    }
    sp_options options;
    if (!sp_options_read(cx, map, SP_SCOPE_FIT, "", &options))
        return false;
    *normal = options.map;
    return true;
}

static const sp_option options[] = {
    {.name = "fit_defaults",
     .whole = true,
     SP_TAKES("'KEY=VALUE ...'", read_fit_options),
     .help = "fit options for each object that lacks them and whose method heeds them; only when "
             "fitting (default: those in ~/.config/splineplot/defaults)"},
};

const sp_option_group sp_defaults_options = {.title = "Defaults",
                                             .rank = 55,
                                             .scope = SP_SCOPE_PLOT,
                                             .options = options,
                                             .count = SP_COUNT(options)};
