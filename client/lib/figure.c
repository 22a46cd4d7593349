#include "client/lib/figure.h"

#include "client/lib/panels.h"
#include "protocol/plot/figure.h"
#include "protocol/plot/plot.h"

#include <stdlib.h>
#include <string.h>

/* Flags take the place of an object's own keys, except where a flag named a column, whose values
 * the object holds. What is not a map is left for the server to refuse. */
static void apply_flags(sp_pool *pool, sp_value *object, const char *key, sp_options flags) {
    sp_value own = sp_get(*object, key);
    for (size_t i = 0; sp_is_map(own) && i < sp_length(own); i++)
        if (sp_is_bin(sp_value_at(own, i)))
            sp_map_set(pool, &flags.map, sp_text_of(pool, sp_key_at(own, i)), sp_nil());
    if (sp_is_map(*object) && sp_length(flags.map) && (sp_is_nil(own) || sp_is_map(own)))
        sp_map_set(pool, object, key, sp_options_merge(pool, (sp_options){own}, flags).map);
}

static bool is_primitive(sp_pool *pool, sp_value object) {
    return sp_word_index(SP_PRIMITIVE_WORDS, sp_text_of(pool, sp_get(object, "type"))) >= 0;
}

/* The given options that are among `names`. */
static sp_options only(sp_pool *pool, sp_options options, const char *names) {
    sp_options kept = {0};
    for (size_t i = 0; i < sp_length(options.map); i++) {
        const char *name = sp_text_of(pool, sp_key_at(options.map, i));
        if (sp_word_index(names, name) >= 0)
            sp_options_set(pool, &kept, name, sp_value_at(options.map, i));
    }
    return kept;
}

/* Those of the defaults that a map has no key for. */
static sp_options lacking(sp_pool *pool, sp_options defaults, sp_value own) {
    sp_options kept = {0};
    for (size_t i = 0; i < sp_length(defaults.map); i++) {
        const char *name = sp_text_of(pool, sp_key_at(defaults.map, i));
        if (sp_is_nil(sp_get(own, name)))
            sp_options_set(pool, &kept, name, sp_value_at(defaults.map, i));
    }
    return kept;
}

/* Error bars and bands match their curve, but have no dashes, symbols or legend entry. */
static void apply_group(sp_pool *pool, const sp_group *group, sp_options defaults,
                        sp_read_object *object) {
    sp_options style =
        sp_options_merge(pool, lacking(pool, defaults, sp_get(object->map, "style")), group->style);
    if (object->companion)
        style = only(pool, style, "color|opacity|thickness");
    else if (!object->place && sp_option_is(style, "style", "errorbars"))
        sp_options_set(pool, &style, "style", sp_str("points"));
    apply_flags(pool, &object->map, "style", style);
    object->y2 = sp_option_on(group->read, "y2");
    if (object->y2 && sp_is_map(object->map))
        sp_map_set(pool, &object->map, "axis", sp_str("y2"));
    if (!is_primitive(pool, object->map))
        apply_flags(pool, &object->map, "fit",
                    object->companion ? only(pool, group->fit, "method|map") : group->fit);
}

static bool read_groups(sp_context *cx, const sp_figure *figure, sp_group_reader *read_group,
                        size_t panel, sp_reading *reading) {
    for (const sp_group *group = figure->groups; group < figure->groups + figure->count; group++) {
        size_t first = reading->count;
        if (group->panel != panel)
            continue;
        /* The style errorbars has a say in which columns are read. */
        sp_group told = *group;
        told.style = sp_options_merge(cx->pool, figure->style_defaults, group->style);
        told.read = sp_options_merge(cx->pool, group->read, only(cx->pool, told.style, "style"));
        if (!read_group(cx, &told, reading))
            return false;
        for (size_t i = first; i < reading->count; i++)
            apply_group(cx->pool, group, figure->style_defaults, &reading->objects[i]);
    }
    return true;
}

static bool read_panels(sp_context *cx, const sp_figure *figure, sp_group_reader *read_group,
                        sp_reading *all) {
    sp_panels panels = {0};
    sp_options given = {0};
    for (size_t p = 0; p < figure->panel_count; p++)
        given = sp_options_merge(cx->pool, given,
                                 sp_options_of_whole(cx->pool, figure->panels[p], true));
    for (size_t p = 0; p < figure->panel_count; p++) {
        sp_options flags = sp_options_merge(cx->pool, figure->panels[p], given);
        sp_reading reading = {.plot = figure->panels[p].map, .may_map = figure->may_map};
        if (!read_groups(cx, figure, read_group, p, &reading))
            return false;
        if (reading.count == 0)
            return sp_fail(cx, SP_USAGE, "panel %zu has nothing to plot; add a source to it", p);
        sp_options own = sp_options_merge(cx->pool, (sp_options){reading.plot}, flags);
        reading.plot =
            sp_options_merge(cx->pool, own, lacking(cx->pool, figure->plot_defaults, own.map)).map;
        if (!sp_add_panels(cx, &panels, reading))
            return false;
    }
    *all = sp_join_panels(cx->pool, &panels);
    return true;
}

static sp_value build_structure(sp_pool *pool, const sp_figure *figure, const sp_reading *reading) {
    sp_value structure = reading->plot, objects = sp_list();
    for (size_t i = 0; i < reading->count; i++)
        sp_list_add(pool, &objects, reading->objects[i].map);
    sp_map_set(pool, &structure, "objects", objects);
    if (!sp_is_nil(figure->name))
        sp_map_set(pool, &structure, "name", figure->name);
    return structure;
}

static bool given_as_flag(const sp_figure *figure, const char *key) {
    bool given = sp_same(key, "name") && !sp_is_nil(figure->name);
    for (size_t i = 0; i < figure->panel_count; i++)
        given |= !sp_is_nil(sp_get(figure->panels[i].map, key));
    for (size_t i = 0; i < figure->count; i++)
        given |= !sp_is_nil(sp_get(figure->groups[i].fit.map, key)) ||
                 !sp_is_nil(sp_get(figure->groups[i].style.map, key));
    return given;
}

/* The server names a field of the structure; the user knows a flag, or a place in a file. */
static bool explain_place(sp_context *cx, const sp_figure *figure, const sp_reading *reading) {
    sp_error cause = cx->error;
    const char *dot = strrchr(cause.path, '.'), *last = dot ? dot + 1 : cause.path;
    const char *key = sp_text_copy(cx->pool, last, strcspn(last, "["));
    char *rest = cause.path;
    size_t index =
        strncmp(cause.path, "objects[", 8) == 0 ? strtoul(cause.path + 8, &rest, 10) : SIZE_MAX;
    const sp_read_object *object = index < reading->count ? &reading->objects[index] : NULL;
    if (!cause.path[0])
        return false;
    sp_clear_error(cx);
    if (given_as_flag(figure, key)) {
        const char *flag = sp_option_flag(cx->pool, key);
        return strstr(cause.message, flag) ? sp_fail(cx, cause.code, "%s", cause.message)
                                           : sp_fail(cx, cause.code, "%s: %s", flag, cause.message);
    }
    if (object && !object->place)
        return sp_fail(cx, cause.code, "%s: %s", object->source, cause.message);
    /* A mistake in a file is bad data, even where the same mistake in a flag is wrong usage. */
    sp_code code = cause.code == SP_USAGE ? SP_INVALID : cause.code;
    return object ? sp_fail(cx, code, "%s, %s%s: %s", object->source, object->place, rest + 1,
                            cause.message)
                  : sp_fail(cx, code, "%s: %s", cause.path, cause.message);
}

bool sp_fit_figure(sp_context *cx, sp_client *client, const sp_figure *figure,
                   sp_group_reader *read_group, sp_value *id) {
    sp_reading reading;
    sp_value fitted;
    if (!read_panels(cx, figure, read_group, &reading))
        return false;
    if (!sp_client_call(cx, client, "fit",
                        SP_LIST(cx->pool, build_structure(cx->pool, figure, &reading)), &fitted))
        return explain_place(cx, figure, &reading);
    *id = sp_get(fitted, "id");
    return true;
}
