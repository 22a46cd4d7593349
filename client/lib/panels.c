#include "client/lib/panels.h"

#include "client/read/labels.h"
#include "protocol/plot/figure.h"
#include "protocol/plot/series_numbers.h"
#include "protocol/version.h"

/* Series are numbered without gaps, since their numbers choose the colours. A ready-made structure
 * numbers its own from 0, so those move up past the earlier ones. */
static void number_series(sp_pool *pool, sp_reading *reading) {
    double next = 0, first = 0;
    for (size_t i = 0; i < reading->count; i++) {
        sp_read_object *object = &reading->objects[i];
        sp_value own = sp_get(object->map, "series");
        first = object->place && object->index > 0 ? first : next;
        double series = first + (sp_is_number(own) ? sp_number_of(own) : (double)object->index);
        next = object->companion || series < next ? next : series + 1;
        if (sp_is_map(object->map) &&
            (sp_is_nil(own) ? series != (double)i : sp_is_number(own) && first > 0))
            sp_map_set(pool, &object->map, "series", sp_real(series));
    }
}

typedef struct {
    const char **items;
    size_t count;
} names;

/* The different facets or subplots in the order of their first objects, or one NULL if there are
 * none. */
static names names_in(sp_pool *pool, const sp_reading *reading, bool facets) {
    names found = {0};
    for (size_t i = 0; i < reading->count && found.count <= SP_MAX_PANELS; i++) {
        const char *name = facets ? reading->objects[i].facet : reading->objects[i].subplot;
        for (size_t k = 0; k < found.count && name; k++)
            name = sp_same(found.items[k], name) ? NULL : name;
        if (name)
            SP_APPEND(pool, found.items, found.count, name);
    }
    if (found.count == 0)
        SP_APPEND(pool, found.items, found.count, NULL);
    return found;
}

static sp_reading part_of(sp_pool *pool, const sp_reading *whole, const char *facet,
                          const char *subplot) {
    sp_reading part = {.plot = whole->plot};
    for (const sp_read_object *object = whole->objects; object < whole->objects + whole->count;
         object++)
        if ((!object->facet || sp_same(object->facet, facet)) &&
            (!object->subplot || sp_same(object->subplot, subplot)))
            SP_APPEND(pool, part.objects, part.count, *object);
    return part;
}

/* The title of what is split becomes the figure's. */
static void suggest_figure(sp_pool *pool, sp_panels *panels, names facets, names subplots,
                           sp_reading *reading) {
    sp_map_set(pool, &panels->whole, "share", sp_str(subplots.items[0] ? "x" : "both"));
    if (subplots.items[0] && (facets.items[0] || sp_is_nil(sp_get(reading->plot, "widths"))))
        sp_map_set(pool, &panels->whole, "layout",
                   SP_LIST(pool, sp_count(subplots.count), sp_count(facets.count)));
    sp_map_set(pool, &panels->whole, "figure_title", sp_get(reading->plot, "title"));
    sp_map_set(pool, &reading->plot, "title", sp_nil());
}

bool sp_add_panels(sp_context *cx, sp_panels *panels, sp_reading reading) {
    names facets = names_in(cx->pool, &reading, true),
          subplots = names_in(cx->pool, &reading, false);
    size_t count = facets.count * subplots.count;
    if (panels->count + count > SP_MAX_PANELS)
        return sp_fail(
            cx, SP_LIMIT,
            "a figure may have %d panels, and this has more; plot fewer columns or facets",
            SP_MAX_PANELS);
    if (panels->count > 0)
        sp_map_set(cx->pool, &panels->whole, "layout", sp_nil());
    if (count > 1 && panels->count == 0)
        suggest_figure(cx->pool, panels, facets, subplots, &reading);
    for (size_t i = 0; i < count; i++) {
        const char *facet = facets.items[i % facets.count];
        sp_reading part = count > 1
                              ? part_of(cx->pool, &reading, facet, subplots.items[i / facets.count])
                              : reading;
        if (facet && i < facets.count)
            sp_suggest_key(cx->pool, &part, "title", sp_str(facet));
        SP_APPEND(cx->pool, panels->items, panels->count, part);
    }
    return true;
}

static void unify_series(sp_pool *pool, const sp_panels *panels, sp_reading *all) {
    sp_series_name *objects = SP_NEW(pool, sp_series_name, all->count), *next = objects;
    for (size_t p = 0; p < panels->count; p++)
        for (size_t i = 0; i < panels->items[p].count; i++) {
            const sp_read_object *object = &panels->items[p].objects[i];
            double series = sp_number_of(sp_get(object->map, "series"));
            *next++ = (sp_series_name){
                p, series >= 0 && series <= SP_MAX_SERIES ? (size_t)series : i,
                sp_text_of(pool, sp_get(sp_get(object->map, "style"), "label")), object->quantity};
        }
    sp_unify_series(objects, all->count);
    for (size_t i = 0; i < all->count; i++)
        if (sp_is_map(all->objects[i].map)) {
            sp_map_set(pool, &all->objects[i].map, "series", sp_count(objects[i].series));
            sp_map_set(pool, &all->objects[i].map, "panel", sp_count(objects[i].panel));
        }
}

/* A label that the user gave to a shared x axis in one panel holds for the others. An inset needs
 * none of its own. */
static void settle_given_labels(sp_pool *pool, sp_panels *panels, sp_value top) {
    sp_value xlabel = sp_nil(), share = sp_get(top, "share");
    for (size_t turn = 0; turn < 2 * panels->count; turn++) {
        sp_reading *panel = &panels->items[turn % panels->count];
        if (!sp_is_nil(sp_get(panel->plot, "inset"))) {
            sp_suggest_key(pool, panel, "xlabel", sp_str(""));
            sp_suggest_key(pool, panel, "ylabel", sp_str(""));
        } else if (sp_is_word(share, "x") || sp_is_word(share, "both")) {
            xlabel = sp_is_nil(xlabel) ? sp_get(panel->plot, "xlabel") : xlabel;
            sp_suggest_key(pool, panel, "xlabel", xlabel);
        }
    }
}

/* On a shared x axis, expressions go by the data's name for it. */
static void label_x_by_data(sp_pool *pool, sp_panels *panels) {
    sp_value xlabel = sp_nil();
    sp_reading *end = panels->items + panels->count;
    for (sp_reading *panel = panels->items; panel < end && sp_is_nil(xlabel); panel++)
        if (sp_has_data(panel) && sp_is_nil(sp_get(panel->plot, "inset"))) {
            sp_add_labels(pool, panel);
            xlabel = sp_get(panel->plot, "xlabel");
        }
    for (sp_reading *panel = panels->items; panel < end; panel++)
        if (!sp_has_data(panel))
            sp_suggest_key(pool, panel, "xlabel", xlabel);
}

sp_reading sp_join_panels(sp_pool *pool, sp_panels *panels) {
    sp_options top = {panels->whole};
    for (size_t p = 0; p < panels->count; p++)
        top = sp_options_merge(
            pool, top, sp_options_of_whole(pool, (sp_options){panels->items[p].plot}, true));
    if (panels->count > 1)
        settle_given_labels(pool, panels, top.map);
    if (panels->count > 1 &&
        sp_word_index("x|both", sp_text_of(pool, sp_get(top.map, "share"))) >= 0)
        label_x_by_data(pool, panels);
    sp_reading all = {.plot = top.map};
    sp_value options = sp_list();
    for (sp_reading *panel = panels->items; panel < panels->items + panels->count; panel++) {
        number_series(pool, panel);
        sp_add_labels(pool, panel);
        if (panels->count == 1)
            return *panel;
        sp_list_add(pool, &options,
                    sp_options_of_whole(pool, (sp_options){panel->plot}, false).map);
        for (size_t i = 0; i < panel->count; i++)
            SP_APPEND(pool, all.objects, all.count, panel->objects[i]);
    }
    unify_series(pool, panels, &all);
    sp_map_set(pool, &all.plot, "panels", options);
    return all;
}
