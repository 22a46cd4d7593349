/* The public functions that set options. */
#include "client/lib/api/handle.h"
#include "protocol/base/number.h"

#include <string.h>

enum {
    GROUP_SCOPES = SP_SCOPE_READ | SP_SCOPE_FIT | SP_SCOPE_STYLE,
    SCOPES = GROUP_SCOPES | SP_SCOPE_PLOT | SP_SCOPE_RENDER
};

typedef struct {
    splineplot_figure *figure;
    const char *name, *text;
    const sp_option *option;
    sp_scope scope;
} request;

static bool identify(sp_context *cx, request *r) {
    if (!sp_require(cx, r->name, "option"))
        return false;
    const char *key = sp_key_of_flag(cx->pool, r->name, strlen(r->name));
    r->option = sp_option_find(key, sp_same(key, "name") ? SP_SCOPE_COMMAND : SCOPES, &r->scope);
    return r->option ||
           sp_fail(cx, SP_USAGE, "there is no option '%s'; %s", r->name,
                   sp_suggest(cx->pool,
                              sp_format(cx->pool, "%s|name", sp_option_names(cx->pool, SCOPES)),
                              key));
}

static bool store_setting(sp_context *memory, void *data) {
    const request *r = data;
    splineplot_figure *figure = r->figure;
    size_t place = 0, panel = r->scope == SP_SCOPE_PLOT && !r->option->whole ? figure->panel : 0;
    while (place < figure->setting_count &&
           (figure->settings[place].option != r->option || figure->settings[place].panel != panel))
        place++;
    if (place == figure->setting_count)
        SP_APPEND(memory->pool, figure->settings, figure->setting_count,
                  ((sp_setting){.option = r->option, .panel = panel}));
    sp_setting *setting = &figure->settings[place];
    setting->given = r->text != NULL;
    if (r->text) {
        setting->text = sp_resize(memory->pool, setting->text, strlen(r->text) + 1, 1);
        memcpy(setting->text, r->text, strlen(r->text) + 1);
    }
    return true;
}

static bool set_for_source(sp_context *cx, splineplot_figure *figure, void *data) {
    const request *r = data;
    return sp_set_from_text(cx, r->option, r->scope,
                            r->text ? sp_format(cx->pool, "%s", r->text) : NULL,
                            sp_group_options(&figure->groups[figure->count - 1], r->scope));
}

static bool set(sp_context *cx, splineplot_figure *figure, void *data) {
    request *r = data;
    if (!identify(cx, r) || !sp_set_from_text(cx, r->option, r->scope, r->text, &(sp_options){0}))
        return false;
    if ((r->scope & GROUP_SCOPES) && figure->count)
        return sp_change_figure(figure, set_for_source, r) == SPLINEPLOT_OK ||
               sp_fail(cx, figure->sources.error.code, "%s", figure->sources.error.message);
    if ((r->scope & GROUP_SCOPES) && !(figure->opened && r->scope == SP_SCOPE_STYLE))
        return sp_fail(cx, SP_USAGE, "'%s' holds for the source added last, so add one first",
                       r->name);
    if (r->scope != SP_SCOPE_RENDER && !figure->opened)
        figure->id[0] = '\0';
    sp_clear_error(&figure->settings_memory);
    return sp_run(&figure->settings_memory, store_setting, r) ||
           sp_fail(cx, SP_LIMIT, "out of memory");
}

splineplot_status splineplot_set(splineplot_figure *figure, const char *option, const char *value) {
    return sp_use_figure(figure, set, &(request){.figure = figure, .name = option, .text = value},
                         true);
}

splineplot_status splineplot_set_number(splineplot_figure *figure, const char *option,
                                        double value) {
    return splineplot_set(figure, option, sp_number_text(value).text);
}

bool sp_figure_settings(sp_context *cx, const splineplot_figure *figure, unsigned scopes,
                        size_t panel, sp_options *options) {
    *options = (sp_options){sp_map()};
    for (size_t i = 0; i < figure->setting_count; i++) {
        const sp_setting *setting = &figure->settings[i];
        sp_scope scope;
        if (setting->given && setting->panel == panel &&
            sp_option_find(setting->option->name, scopes, &scope) &&
            !sp_set_from_text(cx, setting->option, scope, setting->text, options))
            return false;
    }
    return true;
}
