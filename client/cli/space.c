#include "client/cli/space.h"

#include "client/cli/operands.h"
#include "client/read/series/heights.h"

#include <string.h>

typedef struct {
    const sp_range_operand *items[2];
    size_t count;
} own_ranges;

static bool is_vector(const char *text) {
    return text[0] == '[' && strchr(text, ',');
}

static bool is_called(const sp_range_operand *range, const char *names) {
    return range->variable && sp_word_index(names, range->variable) >= 0;
}

/* An expression's ranges are the next that follow it, or else the last. Where those are for several
 * expressions, it takes the ones whose variables it uses. */
static bool find_ranges(sp_context *cx, const sp_operands *operands, size_t source,
                        own_ranges *own) {
    const sp_range_operand *all = operands->ranges;
    const char *text = operands->sources[source].text;
    size_t after = 0, run = 0;
    for (size_t i = 0; i < operands->range_count && after <= source; i++)
        after = all[i].after;
    for (size_t i = 0; i < operands->range_count; i++)
        run += all[i].after == after;
    *own = (own_ranges){0};
    for (const sp_range_operand *range = all; run && range < all + operands->range_count; range++) {
        bool shared = operands->count > 1 && (run > 2 || is_vector(text));
        bool used = !range->variable || sp_mentions(text, range->variable) ||
                    (!is_vector(text) && is_called(range, "x|y"));
        if (range->after != after || (shared && !used))
            continue;
        if (own->count == 2)
            return sp_fail(cx, SP_USAGE,
                           "%s: a surface takes two ranges, as in x=-3..3 y=-3..3, and a space "
                           "curve one; heights are limited by --zrange",
                           text);
        own->items[own->count++] = range;
    }
    return true;
}

static bool is_space_curve(const char *text, const own_ranges *own, sp_value constants) {
    static const char *const usual[] = {"s", "t", "u", "v", "x", "y"};
    size_t variables = own->count;
    for (size_t k = 0; k < SP_COUNT(usual) && own->count == 0; k++)
        variables += sp_mentions(text, usual[k]) && sp_is_nil(sp_get(constants, usual[k]));
    return is_vector(text) && variables < 2;
}

static sp_value name_of(const sp_range_operand *range) {
    return range && range->variable ? sp_str(range->variable) : sp_nil();
}

static sp_value ends_of(const sp_range_operand *range) {
    return range ? sp_str(range->ends) : sp_nil();
}

static void describe_surface(sp_pool *pool, own_ranges own, sp_read_object *read) {
    bool heights = !is_vector(read->source);
    if (heights && own.count &&
        (is_called(own.items[0], "y") || (own.count == 2 && is_called(own.items[1], "x"))))
        own = (own_ranges){{own.items[1], own.items[0]}, own.count};
    sp_map_set(pool, &read->map, "type", sp_str("surface"));
    sp_map_set(pool, &read->map, "variables",
               SP_LIST(pool, name_of(own.items[0]), name_of(own.items[1])));
    sp_map_set(pool, &read->map, "range",
               SP_LIST(pool, ends_of(own.items[0]), ends_of(own.items[1])));
    if (heights && own.items[0] && own.items[0]->variable)
        read->argument = own.items[0]->variable;
    if (heights && own.items[1] && own.items[1]->variable)
        read->quantity = own.items[1]->variable;
}

static bool add_expression(sp_context *cx, const sp_group *group, const sp_operands *operands,
                           size_t source, sp_reading *reading) {
    const char *text = operands->sources[source].text;
    own_ranges own;
    if (sp_option_given(group->read, "polar"))
        return sp_fail(cx, SP_USAGE,
                       "--polar is for plane curves; write a surface as '[r*cos(t), r*sin(t), f]' "
                       "r=0..1 t=0..2*pi");
    if (!find_ranges(cx, operands, source, &own))
        return false;
    sp_read_object read = {.source = text, .argument = "x", .quantity = "y"};
    if (is_space_curve(text, &own, operands->constants)) {
        sp_map_set(cx->pool, &read.map, "type", sp_str("function"));
        sp_map_set(cx->pool, &read.map, "variable", name_of(own.items[0]));
        sp_map_set(cx->pool, &read.map, "range", ends_of(own.items[0]));
    } else {
        describe_surface(cx->pool, own, &read);
    }
    sp_map_set(cx->pool, &read.map, "expr", sp_str(text));
    sp_map_set(cx->pool, &read.map, "set", operands->constants);
    SP_APPEND(cx->pool, reading->objects, reading->count, read);
    return true;
}

static sp_table_use *use_of_tables(const sp_group *group) {
    const char *style =
        sp_option_given(group->style, "style") ? sp_option_text(group->style, "style") : "surface";
    bool rows = sp_option_is(group->fit, "as", "path") || sp_option_given(group->read, "t") ||
                (sp_word_index("line|lines|points|linespoints", style) >= 0 &&
                 !sp_option_given(group->fit, "as") && !sp_option_given(group->fit, "grid"));
    return rows ? sp_table_space_rows : sp_table_heights;
}

bool sp_read_space_group(sp_context *cx, const sp_group *group, sp_reading *reading) {
    sp_operands operands;
    if (!sp_sort_operands(cx, group, &operands))
        return false;
    sp_options options = sp_options_merge(cx->pool, group->read, group->fit);
    bool expressions = false;
    for (size_t i = 0; i < operands.count; i++) {
        const sp_source_operand *source = &operands.sources[i];
        expressions |= !source->is_file;
        if (source->is_file
                ? !sp_read_source_as(cx, source->text, options, use_of_tables(group), reading)
                : !add_expression(cx, group, &operands, i, reading))
            return false;
    }
    return expressions || operands.range_count == 0 ||
           sp_fail(
               cx, SP_USAGE,
               "a range such as %s is for an expression; --xrange and --yrange show part of a file",
               operands.ranges[0].ends);
}

bool sp_is_map_group(const sp_group *group) {
    return sp_option_is(group->fit, "as", "matrix") ||
           sp_option_is(group->style, "style", "contour") ||
           sp_option_is(group->style, "style", "filledcontour") ||
           sp_option_is(group->style, "style", "heatmap") ||
           sp_option_is(group->style, "style", "cells");
}

/* The group's own style, if it has one, takes the place of this later. */
bool sp_read_map_group(sp_context *cx, const sp_group *group, sp_reading *reading) {
    size_t first = reading->count;
    if (!sp_read_space_group(cx, group, reading))
        return false;
    sp_options style = {0};
    sp_options_set(cx->pool, &style, "style", sp_str("heatmap"));
    for (size_t i = first; i < reading->count; i++)
        if (!reading->objects[i].place)
            sp_map_set(cx->pool, &reading->objects[i].map, "style", style.map);
    return true;
}
