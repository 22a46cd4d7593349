#include "client/read/labels.h"

#include "protocol/base/number.h"
#include "protocol/options/charts.h"
#include "protocol/options/methods.h"

#include <string.h>

typedef enum {
    ARGUMENT,
    QUANTITY,
    FILE_NAME,
    PATH,
    TREATMENT, /* what tells apart several fits of the same column */
    ASPECTS
} aspect;

typedef struct {
    sp_read_object *object;
    const char *says[ASPECTS];
} series;

typedef struct {
    series *items;
    size_t count;
} all_series;

static bool has(sp_value map, const char *key) {
    return !sp_is_nil(sp_get(map, key));
}

/* What a reader of the figure would call the series. */
static const char *treatment_of(sp_pool *pool, sp_value object) {
    sp_value fit = sp_get(object, "fit"), norm = sp_get(fit, "norm");
    bool sampled = !has(object, "expr") || has(fit, "numpoints") || has(fit, "grid");
    const char *method = sampled || has(fit, "method") ? sp_method_of(pool, fit) : "continuous";
    const char *style = sp_text_of(pool, sp_get(sp_get(object, "style"), "style"));
    if (sp_same(style, "points"))
        return "data";
    if (sp_word_index(SP_CHART_STYLES, style) >= 0)
        return style;
    if (sp_same(method, "approximate"))
        return sp_is_word(norm, "l1")     ? "least-absolute fit"
               : sp_is_word(norm, "linf") ? "minimax fit"
                                          : "least-squares fit";
    return sp_method_phrase(pool, method);
}

static series describe(sp_pool *pool, sp_read_object *object) {
    char *path = sp_format(pool, "%s", object->source);
    sp_make_printable(path);
    /* In an expression a slash divides. */
    const char *slash = sp_is_nil(sp_get(object->map, "expr")) ? strrchr(path, '/') : NULL;
    return (series){object,
                    {[ARGUMENT] = object->argument ? object->argument : "",
                     [QUANTITY] = object->quantity ? object->quantity : "",
                     [FILE_NAME] = slash ? slash + 1 : path,
                     [PATH] = path,
                     [TREATMENT] = treatment_of(pool, object->map)}};
}

/* Whether another series differs from `one` in an aspect; if `alike`, one of the same quantity. */
static bool varies(const all_series *all, const series *one, aspect of, bool alike) {
    for (const series *other = all->items; other < all->items + all->count; other++)
        if ((!alike || sp_same(other->says[QUANTITY], one->says[QUANTITY])) &&
            !sp_same(other->says[of], one->says[of]))
            return true;
    return false;
}

static bool lacks_range(sp_value object) {
    return has(object, "expr") && !has(object, "range");
}

bool sp_has_data(const sp_reading *reading) {
    for (size_t i = 0; i < reading->count; i++)
        if (!has(reading->objects[i].map, "expr"))
            return true;
    return false;
}

/* Labels an axis if all that stand on it agree. An expression without a range has no say beside
 * data. `side` is 0 or 1 for the left or the right axis, and -1 for all series. */
static void label_axis(sp_pool *pool, const all_series *all, aspect of, int side, const char *key,
                       sp_reading *reading) {
    all_series voters = {0};
    bool beside_data = sp_has_data(reading);
    for (int pass = 0; pass < 2 && voters.count == 0; pass++)
        for (const series *one = all->items; one < all->items + all->count; one++)
            if ((side < 0 || one->object->y2 == side) &&
                (beside_data && lacks_range(one->object->map)) == pass)
                SP_APPEND(pool, voters.items, voters.count, *one);
    if (voters.count && !varies(&voters, voters.items, of, false) && *voters.items->says[of])
        sp_suggest_key(pool, reading, key, sp_str(voters.items->says[of]));
}

/* An option as a legend says it: 4 segments, degree 5, rational. "" if it is not set. */
static const char *setting(sp_pool *pool, sp_value fit, const char *key) {
    sp_value value = sp_get(fit, key);
    char *name = sp_format(pool, "%s", key);
    for (char *at = name; (at = strchr(at, '_'));)
        *at = ' ';
    if (sp_is_list(value))
        return sp_format(pool, "%zu %s", sp_length(value), name);
    if (!sp_is_number(value) && !sp_is_str(value))
        return sp_is_true(value) ? name : "";
    const char *text = sp_is_str(value)
                           ? sp_text_of(pool, value)
                           : sp_format(pool, "%s", sp_number_text(sp_number_of(value)).text);
    if (sp_same(key, "segments"))
        return sp_format(pool, "%s segment%s", text, sp_same(text, "1") ? "" : "s");
    return sp_same(key, "ends") ? sp_format(pool, "%s ends", text)
                                : sp_format(pool, "%s %s", name, text);
}

static bool are_twins(const series *a, const series *b) {
    bool same =
        sp_same(a->object->group ? a->object->group : "", b->object->group ? b->object->group : "");
    for (aspect of = QUANTITY; of < ASPECTS && same; of++)
        same = sp_same(a->says[of], b->says[of]);
    return same && a != b;
}

/* Fits of one column by one method are told apart by the options in which they differ. */
static const char *with_settings(sp_pool *pool, const all_series *all, const series *one) {
    const char *label = one->says[TREATMENT];
    sp_value fit = sp_get(one->object->map, "fit");
    for (size_t i = 0; i < sp_length(fit); i++) {
        const char *key = sp_text_of(pool, sp_key_at(fit, i)), *own = setting(pool, fit, key);
        bool differs = false;
        for (const series *other = all->items; other < all->items + all->count && !differs; other++)
            differs = are_twins(one, other) &&
                      !sp_same(own, setting(pool, sp_get(other->object->map, "fit"), key));
        if (differs && *own && !sp_same(key, "method"))
            label = sp_format(pool, "%s, %s", label, own);
    }
    return label;
}

/* The file where others differ in theirs, and the treatment where the same file has several. */
static const char *detail_of(sp_pool *pool, const all_series *all, const series *one,
                             bool quantities_differ) {
    const char *file = varies(all, one, FILE_NAME, true)            ? one->says[FILE_NAME]
                       : varies(all, one, PATH, true)               ? one->says[PATH]
                       : quantities_differ && !*one->says[QUANTITY] ? one->says[FILE_NAME]
                                                                    : "";
    bool treated = false;
    for (const series *other = all->items; other < all->items + all->count && !treated; other++)
        treated = sp_same(other->says[QUANTITY], one->says[QUANTITY]) &&
                  sp_same(other->says[PATH], one->says[PATH]) &&
                  (!sp_same(other->says[TREATMENT], one->says[TREATMENT]) ||
                   (are_twins(one, other) &&
                    (has(other->object->map, "fit") || has(one->object->map, "fit"))));
    if (!treated)
        return file;
    const char *treatment = with_settings(pool, all, one);
    return !*file                       ? treatment
           : sp_same(treatment, "data") ? file
                                        : sp_format(pool, "%s, %s", file, treatment);
}

static const char *legend_label(sp_pool *pool, const all_series *all, const series *one,
                                bool quantities_differ) {
    const char *name = quantities_differ ? one->says[QUANTITY] : "", *group = one->object->group;
    const char *detail = detail_of(pool, all, one, quantities_differ);
    if (group)
        name = *name ? sp_format(pool, "%s, %s", name, group) : group;
    return *name && *detail ? sp_format(pool, "%s (%s)", name, detail) : *name ? name : detail;
}

void sp_add_labels(sp_pool *pool, sp_reading *reading) {
    all_series all = {0};
    for (sp_read_object *object = reading->objects; object < reading->objects + reading->count;
         object++)
        if (!object->place && !object->companion)
            SP_APPEND(pool, all.items, all.count, describe(pool, object));
    if (all.count == 0)
        return;
    bool sideways = all.items->object->sideways;
    label_axis(pool, &all, ARGUMENT, -1, sideways ? "ylabel" : "xlabel", reading);
    label_axis(pool, &all, QUANTITY, 0, sideways ? "xlabel" : "ylabel", reading);
    label_axis(pool, &all, QUANTITY, 1, "y2label", reading);
    bool quantities_differ = varies(&all, all.items, QUANTITY, false);
    for (const series *one = all.items; one < all.items + all.count; one++) {
        sp_value style = sp_get(one->object->map, "style");
        const char *label = legend_label(pool, &all, one, quantities_differ);
        if (*label && sp_is_nil(sp_get(style, "label"))) {
            sp_map_set(pool, &style, "label", sp_str(label));
            sp_map_set(pool, &one->object->map, "style", style);
        }
    }
}
