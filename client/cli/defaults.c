#include "client/cli/defaults.h"

#include "protocol/base/file.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#define SCOPES (SP_SCOPE_FIT | SP_SCOPE_STYLE | SP_SCOPE_PLOT | SP_SCOPE_RENDER)

static const char *usual_path(sp_pool *pool) {
    const char *config = sp_environment("XDG_CONFIG_HOME"), *home = sp_environment("HOME");
    return config ? sp_format(pool, "%s/splineplot/defaults", config)
           : home ? sp_format(pool, "%s/.config/splineplot/defaults", home)
                  : NULL;
}

static char *trimmed(char *text) {
    text += strspn(text, " \t");
    for (size_t size = strlen(text); size > 0 && strchr(" \t\r", text[size - 1]);)
        text[--size] = '\0';
    return text;
}

/* Styles and plot options are stored with a plot, so a later render leaves them as they are. */
static void give(sp_pool *pool, sp_command *command, const char *name, sp_scope scope,
                 sp_value value) {
    if (scope != SP_SCOPE_RENDER)
        sp_options_set(pool,
                       scope == SP_SCOPE_PLOT ? &command->plot_defaults : &command->style_defaults,
                       name, value);
    else if (sp_is_nil(sp_get(command->render.map, name)))
        sp_options_set(pool, &command->render, name, value);
}

/* A line may be written as a flag is, too: `--degree 5`. */
static bool read_line(sp_context *cx, char *line, sp_options *settings) {
    line = trimmed(line);
    if (!*line || *line == '#')
        return true;
    line += strspn(line, "-");
    size_t length = strcspn(line, " \t=");
    const char *name = sp_key_of_flag(cx->pool, line, length);
    char *text = trimmed(line + length);
    text = trimmed(text + (*text == '='));
    const sp_option *option = sp_option_find(name, SCOPES, NULL);
    if (!option)
        return sp_fail(cx, SP_USAGE, "'%s' is not a fit, style, plot or render option; %s", name,
                       sp_suggest(cx->pool, sp_option_names(cx->pool, SCOPES), name));
    sp_value value;
    if (!sp_option_read(cx, option, sp_str(*text ? text : "on"), &value))
        return false;
    sp_options_set(cx->pool, settings, option->name, value);
    return true;
}

static bool read_settings(sp_context *cx, const char *path, sp_bytes contents,
                          sp_options *settings) {
    char *rest = sp_text_copy(cx->pool, contents.data, contents.size);
    for (size_t number = 1; rest; number++)
        if (!read_line(cx, strsep(&rest, "\n"), settings)) {
            sp_error cause = sp_take_error(cx);
            return sp_fail(cx, SP_INVALID, "%s, line %zu: %s", path, number, cause.message);
        }
    return true;
}

bool sp_apply_defaults(sp_context *cx, sp_command *command) {
    const char *named = sp_environment("SPLINEPLOT_DEFAULTS"),
               *path = named ? named : usual_path(cx->pool);
    sp_options settings = {0}, fit = {0};
    sp_bytes contents = {"", 0};
    if (!path || !(command->verb->scopes & SCOPES) ||
        (!named && access(path, F_OK) != 0 && errno == ENOENT))
        return true;
    if (!sp_read_file(cx, path, &contents) || !read_settings(cx, path, contents, &settings))
        return false;
    for (size_t i = 0; i < sp_length(settings.map); i++) {
        sp_scope scope;
        const char *name =
            sp_option_find(sp_text_of(cx->pool, sp_key_at(settings.map, i)), SCOPES, &scope)->name;
        if (scope == SP_SCOPE_FIT)
            sp_options_set(cx->pool, &fit, name, sp_value_at(settings.map, i));
        else
            give(cx->pool, command, name, scope, sp_value_at(settings.map, i));
    }
    give(cx->pool, command, "fit_defaults", SP_SCOPE_PLOT, fit.map);
    return true;
}
