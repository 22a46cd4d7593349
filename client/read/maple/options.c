#include "client/read/maple/options.h"

#include "client/read/maple/text.h"
#include "protocol/plot/plot.h"

#include <math.h>

static double clamp(double value, double least, double most) {
    return fmin(fmax(value, least), most);
}

static void gather_numbers(sp_pool *pool, const sp_maple *node, sp_numbers *numbers) {
    for (const sp_maple *item = node->items; item && item < node->items + node->count; item++) {
        if (item->kind == SP_MAPLE_LIST)
            gather_numbers(pool, item, numbers);
        else if (isfinite(item->value))
            SP_APPEND(pool, numbers->items, numbers->count, item->value);
    }
}

static int channel_byte(const char *model, const double *given, size_t channel) {
    double value;
    if (sp_same(model, "RGB")) {
        value = given[channel];
    } else {
        bool hue_alone = sp_same(model, "HUE");
        double sixth = fmod(5 - 2 * (double)channel + 6 * (given[0] - floor(given[0])), 6);
        value = (hue_alone ? 1 : given[2]) *
                (1 - (hue_alone ? 0.9 : given[1]) * clamp(fmin(sixth, 4 - sixth), 0, 1));
    }
    return (int)lround(255 * clamp(value, 0, 1));
}

sp_value sp_maple_colors(sp_pool *pool, const sp_maple *option) {
    const char *model = sp_maple_item(option, 0)->name;
    size_t step = sp_same(model, "HUE") ? 1 : 3;
    sp_numbers numbers = {0};
    sp_value colors = sp_list();
    if (sp_word_index("RGB|HSV|HUE", model) >= 0)
        gather_numbers(pool, option, &numbers);
    for (size_t i = 0; i + step <= numbers.count; i += step) {
        const double *given = numbers.items + i;
        sp_list_add(
            pool, &colors,
            sp_str(sp_format(pool, "#%02x%02x%02x", channel_byte(model, given, 0),
                             channel_byte(model, given, 1), channel_byte(model, given, 2))));
    }
    return colors;
}

/* Sets a key to the word that stands at the place of `word` among `theirs`, if it is one. */
static void translate(sp_pool *pool, sp_value *map, const char *key, const char *word,
                      const char *theirs, const char *const *ours) {
    int place = sp_word_index(theirs, word);
    if (place >= 0)
        sp_map_set(pool, map, key, sp_str(ours[place]));
}

static void set_number(sp_pool *pool, sp_value *map, const char *key, double value, double least,
                       double most) {
    if (isfinite(value))
        sp_map_set(pool, map, key, sp_real(clamp(value, least, most)));
}

static void apply_color(sp_pool *pool, const sp_maple *option, sp_maple_look *look) {
    look->colors = option;
    translate(pool, &look->style, "colormap", sp_maple_item(option, 0)->name,
              "ZHUE|ZGREYSCALE|ZGRAYSCALE|NONE", (const char *[]){"turbo", "gray", "gray", "none"});
}

static void apply_linestyle(sp_pool *pool, const sp_maple *option, sp_maple_look *look) {
    static const char *const dashes[] = {"solid",   "solid",    "dot", "dash",
                                         "dashdot", "longdash", "6,9", "1,6"};
    const sp_maple *first = sp_maple_item(option, 0);
    translate(pool, &look->style, "linestyle",
              isnan(first->value) ? first->name : sp_format(pool, "%g", first->value),
              isnan(first->value) ? "DEFAULT|SOLID|DOT|DASH|DASHDOT|LONGDASH|SPACEDASH|SPACEDOT"
                                  : "0|1|2|3|4|5|6|7",
              dashes);
}

static void apply_symbol(sp_pool *pool, const sp_maple *option, sp_maple_look *look) {
    translate(pool, &look->style, "symbol", sp_maple_item(option, 0)->name,
              "CIRCLE|BOX|DIAMOND|CROSS|POINT|_ASTERISK|_DIAGONALCROSS|_SOLIDCIRCLE|_SOLIDBOX|_"
              "SOLIDDIAMOND|_SPHERE|_SOLIDSPHERE",
              (const char *[]){"open-circle", "open-square", "open-diamond", "plus", "point",
                               "star", "cross", "circle", "square", "diamond", "open-circle",
                               "circle"});
    /* Maple's default size is 10, and ours about 5 points. */
    set_number(pool, &look->style, "symbol_size", sp_maple_item(option, 1)->value / 2, 0, 200);
}

static void apply_alignment(sp_pool *pool, const sp_maple *option, sp_maple_look *look) {
    static const char *const sides[] = {"above", "below", "left", "right"};
    int side = sp_word_index("ALIGNABOVE|ALIGNBELOW|ALIGNLEFT|ALIGNRIGHT", option->name);
    const char *before = sp_text_of(pool, sp_get(look->style, "text_align"));
    int other = sp_word_index("above|below|left|right", before);
    bool corner = other >= 0 && other / 2 != side / 2;
    sp_map_set(pool, &look->style, "text_align",
               sp_str(corner ? sp_format(pool, "%s-%s", sides[SP_MIN(side, other)],
                                         sides[SP_MAX(side, other)])
                             : sides[side]));
}

bool sp_apply_maple_look(sp_pool *pool, const sp_maple *option, sp_maple_look *look) {
    const sp_maple *first = sp_maple_item(option, 0);
    if (sp_maple_calls(option, "COLOR|COLOUR|SHADING")) {
        apply_color(pool, option, look);
    } else if (sp_maple_calls(option, "STYLE")) {
        look->drawing = first->name;
    } else if (sp_maple_calls(option, "THICKNESS")) {
        set_number(pool, &look->style, "thickness", first->value, 0, 100);
    } else if (sp_maple_calls(option, "TRANSPARENCY")) {
        set_number(pool, &look->style, "opacity", 1 - first->value, 0, 1);
    } else if (sp_maple_calls(option, "LINESTYLE")) {
        apply_linestyle(pool, option, look);
    } else if (sp_maple_calls(option, "SYMBOL")) {
        apply_symbol(pool, option, look);
    } else if (sp_maple_calls(option, "LEGEND")) {
        const char *label = sp_maple_text(pool, first);
        sp_map_set(pool, &look->style, "label",
                   *label && !sp_same(label, "__never_display_this_legend_entry") ? sp_str(label)
                                                                                  : sp_nil());
    } else if (sp_maple_calls(option, "FONT")) {
        look->symbol_font = sp_same(first->name, "SYMBOL");
        set_number(pool, &look->style, "text_size", sp_maple_item(option, option->count - 1)->value,
                   1, 500);
    } else if (sp_word_index("ALIGNABOVE|ALIGNBELOW|ALIGNLEFT|ALIGNRIGHT", option->name) >= 0) {
        apply_alignment(pool, option, look);
    } else {
        /* What concerns only Maple's own window. */
        return sp_maple_calls(
            option,
            "ROOT|ANNOTATION|CHILDREN|_ATTRIBUTE|LIGHTMODEL|LIGHT|AMBIENTLIGHT|GLOSSINESS|_"
            "GLOSSINESS|"
            "_VISIBLE|_LEGEND|GRIDSTYLE|BOUNDS_X|BOUNDS_Y|BOUNDS_WIDTH|BOUNDS_HEIGHT|_SIZE|_HOVER");
    }
    return true;
}

static const char *axis_key(sp_pool *pool, size_t axis, const char *suffix) {
    return sp_format(pool, "%s%s", sp_axis_name(axis), suffix);
}

static sp_value ticks_of(sp_pool *pool, const sp_maple *given) {
    if (given->kind == SP_MAPLE_NUMBER)
        return given->value >= 1 ? sp_count((size_t)fmin(given->value, 100)) : sp_str("none");
    if (given->kind != SP_MAPLE_LIST)
        return sp_same(given->name, "_PITICKS") ? sp_str("pi") : sp_nil();
    sp_value ticks = sp_list();
    for (size_t i = 0; i < given->count; i++) {
        const sp_maple *tick = &given->items[i];
        sp_list_add(pool, &ticks,
                    tick->kind == SP_MAPLE_EQUATION
                        ? SP_LIST(pool, sp_maple_number(pool, &tick->items[0]),
                                  sp_str(sp_maple_text(pool, &tick->items[1])))
                        : sp_maple_number(pool, tick));
    }
    return given->count ? ticks : sp_str("none");
}

/* VIEW, AXESLABELS and AXESTICKS have one argument for each axis. */
static void apply_to_axes(sp_pool *pool, const sp_maple *option, size_t dimension, sp_value *plot) {
    for (size_t axis = 0; axis < SP_MIN(dimension, option->count); axis++) {
        const sp_maple *given = &option->items[axis];
        if (sp_maple_calls(option, "AXESTICKS"))
            sp_map_set(pool, plot, axis_key(pool, axis, "ticks"), ticks_of(pool, given));
        else if (sp_maple_calls(option, "AXESLABELS") && !sp_maple_calls(given, "FONT") &&
                 *sp_maple_text(pool, given))
            sp_map_set(pool, plot, axis_key(pool, axis, "label"),
                       sp_str(sp_maple_text(pool, given)));
        else if (given->kind == SP_MAPLE_RANGE && given->items[0].value != given->items[1].value)
            sp_map_set(pool, plot, axis_key(pool, axis, "range"),
                       SP_LIST(pool, sp_maple_number(pool, &given->items[0]),
                               sp_maple_number(pool, &given->items[1])));
    }
}

static void apply_to_axis(sp_pool *pool, const sp_maple *option, size_t axis, sp_value *plot) {
    for (size_t i = 0; i < option->count; i++) {
        const sp_maple *part = &option->items[i], *first = sp_maple_item(part, 0);
        bool hidden = false;
        for (size_t k = 0; k < part->count; k++)
            hidden |= sp_maple_calls(&part->items[k], "_VISIBLE") &&
                      sp_maple_item(&part->items[k], 0)->value == 0;
        if (sp_maple_calls(part, "_MODE") && (first->value == 1 || sp_same(first->name, "log")))
            sp_map_set(pool, plot, sp_format(pool, "log%s", sp_axis_name(axis)), sp_bool(true));
        if (sp_maple_calls(part, "_GRIDLINES") && !hidden)
            sp_map_set(pool, plot, "gridlines", sp_bool(true));
        if (sp_maple_calls(part, "_TICKMARKS") && !sp_is_nil(ticks_of(pool, first)))
            sp_map_set(pool, plot, axis_key(pool, axis, "ticks"), ticks_of(pool, first));
    }
}

/* Two angles, or a rotation whose third column points at the eye; then PROJECTION's perspective. */
static void apply_viewpoint(sp_pool *pool, const sp_maple *option, sp_value *plot) {
    const double degrees = 180 / M_PI;
    sp_numbers given = {0};
    gather_numbers(pool, option, &given);
    const double *v = given.items;
    if (given.count >= 9)
        sp_map_set(pool, plot, "orientation",
                   SP_LIST(pool, sp_real(degrees * atan2(v[5], v[2])),
                           sp_real(degrees * acos(clamp(v[8], -1, 1)))));
    else if (given.count >= 2)
        sp_map_set(pool, plot, "orientation",
                   SP_LIST(pool, sp_real(fmod(v[0], 360)), sp_real(fmod(v[1], 360))));
    if (sp_maple_calls(option, "PROJECTION") &&
        (given.count == 1 || given.count == 3 || given.count == 10))
        set_number(pool, plot, "perspective", 1 - v[given.count - 1], 0, 1);
}

bool sp_apply_maple_option(sp_pool *pool, const sp_maple *option, size_t dimension,
                           sp_value *plot) {
    const sp_maple *first = sp_maple_item(option, 0);
    if (sp_maple_calls(option, "VIEW|AXESLABELS|AXESTICKS")) {
        apply_to_axes(pool, option, dimension, plot);
    } else if (sp_maple_calls(option, "_AXIS")) {
        for (size_t axis = 0; axis < dimension; axis++)
            if (isnan(option->value) || option->value == (double)(axis + 1))
                apply_to_axis(pool, option, axis, plot);
    } else if (sp_maple_calls(option, "AXESSTYLE")) {
        translate(pool, plot, "axes", first->name, "BOX|BOXED|FRAME|FRAMED|NORMAL|NONE",
                  (const char *[]){"box", "box", "frame", "frame", "normal", "none"});
    } else if (sp_maple_calls(option, "SCALING")) {
        translate(pool, plot, "scaling", first->name, "CONSTRAINED|UNCONSTRAINED",
                  (const char *[]){"constrained", "unconstrained"});
    } else if (sp_maple_calls(option, "TITLE|_CAPTION")) {
        if (sp_maple_calls(option, "TITLE") || sp_is_nil(sp_get(*plot, "title")))
            sp_map_set(pool, plot, "title", sp_str(sp_maple_text(pool, first)));
    } else if (sp_maple_calls(option, "ORIENTATION|PROJECTION")) {
        if (dimension == 3)
            apply_viewpoint(pool, option, plot);
    } else {
        return false;
    }
    return true;
}
