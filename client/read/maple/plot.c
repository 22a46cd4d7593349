#include "client/read/maple/plot.h"

#include "client/read/lines.h"
#include "client/read/maple/geometry.h"
#include "client/read/maple/options.h"
#include "client/read/maple/parser.h"
#include "client/read/maple/text.h"

#include <string.h>

#define PLOT_HEADS "PLOT|INTERFACE_PLOT|PLOT3D|INTERFACE_PLOT3D"

typedef struct {
    sp_context *cx;
    const char *source;
    size_t dimension;
    sp_reading *reading;
    size_t first;      /* of the reading's objects that are this plot's */
    size_t series;     /* each of Maple's objects is one */
    sp_buffer skipped; /* the unknown heads, each after a | */
} importer;

static bool starts_plot(sp_bytes text) {
    const char *at = text.data, *end = at + SP_MIN(text.size, 1 << 16);
    for (;;) {
        while (at < end &&
               (sp_is_blank(*at) || sp_is_line_end(*at) || *at == '>' || *at == '#' || *at == '`'))
            at = *at == '#' || *at == '`' ? sp_next_line(at, end) : at + 1;
        const char *name = at;
        while (at < end && (sp_is_letter(*at) || sp_is_digit(*at) || *at == '_'))
            at++;
        sp_bytes word = sp_between(name, at), rest = sp_trim(sp_between(at, end));
        if (!word.size || !sp_take_prefix(&rest, ":="))
            return sp_take_prefix(&rest, "(") && word.size && *name < 'a' &&
                   sp_match_word(PLOT_HEADS "|_PLOTARRAY", word) >= 0;
        at = rest.data;
    }
}

/* A copy from a session has its commands above the plot. NULL if there is none. */
static const char *find_plot(sp_bytes text) {
    const size_t most_lines = 40, most_bytes = 1 << 13;
    const char *at = text.data, *end = at + text.size, *last = at + SP_MIN(text.size, most_bytes);
    for (size_t line = 0; line < most_lines && at < last; line++, at = sp_next_line(at, last))
        if (starts_plot(sp_between(at, end)))
            return at;
    return NULL;
}

bool sp_is_maple_text(sp_bytes text) {
    return find_plot(text) != NULL;
}

/* The lines above the plot become blank, so that the others keep their numbers. */
static sp_bytes without_commands(sp_context *cx, sp_bytes text, const char *source) {
    const char *plot = find_plot(text);
    if (!plot || plot == text.data)
        return text;
    char *copy = sp_copy(cx->pool, text.data, text.size, 1);
    for (char *at = copy; at < copy + (plot - text.data); at++)
        *at = (char)(sp_is_line_end(*at) ? *at : ' ');
    sp_warn(cx, "%s: what stands above the plot, up to line %zu, is skipped", source,
            sp_count_lines(sp_between(text.data, plot)));
    return (sp_bytes){copy, text.size};
}

static void skip(importer *in, const sp_maple *node) {
    const char *head = *node->name ? node->name : "a value outside any object";
    if (in->skipped.size < 300 && (!in->skipped.size || sp_word_index(in->skipped.data, head) < 0))
        sp_buffer_printf(&in->skipped, "|%s", head);
}

/* STYLE's word as ours; NULL for the default. Maple outlines its polygons unless told not to. */
static const char *style_word(const importer *in, const sp_maple_primitive *kind,
                              const char *drawing) {
    static const char *const in_space[] = {"mesh",           "surface",  "wireframe",
                                           "wireframe",      "hidden",   "surfacecontour",
                                           "surfacecontour", "wireframe"};
    bool polygons = sp_same(kind->head, "POLYGONS");
    int place = sp_word_index("PATCH|PATCHNOGRID|LINE|WIREFRAME|HIDDEN|PATCHCONTOUR|CONTOUR|POINT",
                              drawing ? drawing : "");
    if (!kind->surface)
        return sp_same(kind->head, "CURVES") && drawing && sp_same(drawing, "POINT") ? "points"
                                                                                     : NULL;
    if (place < 0)
        return polygons ? "mesh" : NULL;
    if (in->dimension == 2 && strncmp(in_space[place], "surface", 7) == 0)
        return NULL;
    return in->dimension == 2 && sp_same(drawing, "HIDDEN") ? "wireframe" : in_space[place];
}

static bool add_object(importer *in, const sp_maple_primitive *kind, const sp_maple_object *object,
                       const sp_maple_look *look, sp_value color) {
    sp_pool *pool = in->cx->pool;
    sp_value map = sp_map(), style = look->style;
    if (!kind->convert(object, &map))
        return false;
    if (sp_length(map) == 0)
        return true;
    const char *word = style_word(in, kind, look->drawing);
    sp_map_set(pool, &style, "style", word ? sp_str(word) : sp_nil());
    sp_map_set(pool, &style, "color", color);
    if (!sp_same(kind->head, "TEXT"))
        sp_map_set(pool, &style, "text_size", sp_nil());
    else if (look->symbol_font)
        sp_map_set(pool, &map, "text",
                   sp_str(sp_symbol_font_text(pool, sp_text_of(pool, sp_get(map, "text")))));
    sp_map_set(pool, &map, "style", sp_length(style) ? style : sp_nil());
    sp_map_set(pool, &map, "series", sp_count(in->series));
    sp_read_object read = {.map = map,
                           .source = in->source,
                           .index = in->reading->count - in->first,
                           .place = sp_format(pool, "line %u, %s", object->call.line, kind->head)};
    SP_APPEND(pool, in->reading->objects, in->reading->count, read);
    return true;
}

/* An option has a name in capitals; sqrt(2) and undefined are data. */
static bool is_option(const sp_maple *node) {
    return (*node->name == '_' || (*node->name >= 'A' && *node->name <= 'Z')) &&
           !sp_maple_is_undefined(node);
}

static bool are_alike(sp_value colors) {
    for (size_t i = 1; i < sp_length(colors); i++)
        if (!sp_same_bytes(sp_bytes_of(sp_item(colors, i)), sp_bytes_of(sp_item(colors, 0))))
            return false;
    return true;
}

static bool add_primitive(importer *in, const sp_maple_primitive *kind, const sp_maple *node,
                          sp_maple_look look) {
    sp_pool *pool = in->cx->pool;
    sp_maple_object object = {
        in->cx, in->source, in->dimension, {.name = node->name, .line = node->line}};
    if (in->dimension == 2 && kind->surface && !kind->parts)
        return sp_fail(in->cx, SP_INVALID,
                       "%s, line %u: %s is a surface; write PLOT3D in place of PLOT", in->source,
                       node->line, node->name);
    for (size_t i = 0; i < node->count; i++) {
        if (i < kind->leading || !is_option(&node->items[i]))
            SP_APPEND(pool, object.call.items, object.call.count, node->items[i]);
        else if (!sp_apply_maple_look(pool, &node->items[i], &look))
            skip(in, &node->items[i]);
    }
    sp_value colors = look.colors ? sp_maple_colors(pool, look.colors) : sp_list();
    size_t count = are_alike(colors) ? SP_MIN(sp_length(colors), 1) : sp_length(colors);
    /* The points or polygons may all stand in one list or Array. */
    const sp_maple *first = sp_maple_item(&object.call, 0);
    if (count > 1 && object.call.count == 1 && first->count == count &&
        sp_maple_depth(first) == (sp_same(kind->head, "POINTS") ? 2U : 3U) && kind->parts) {
        object.call.items = first->items;
        object.call.count = count;
    }
    if (count > 1 && kind->parts && count == object.call.count) {
        for (size_t i = 0; i < count; i++) {
            sp_maple_object part = object;
            part.call.items += i;
            part.call.count = 1;
            if (!add_object(in, kind, &part, &look, sp_item(colors, i)))
                return false;
        }
        return true;
    }
    if (count > 1)
        sp_warn(in->cx,
                "%s, line %u: %s has a colour for each point, which cannot be drawn; it gets the "
                "default colours",
                in->source, node->line, node->name);
    return add_object(in, kind, &object, &look, count == 1 ? sp_item(colors, 0) : sp_nil());
}

/* The options come first, wherever they stand, since the objects inherit them. */
static bool add_contents(importer *in, const sp_maple *plot, sp_maple_look look) {
    sp_pool *pool = in->cx->pool;
    for (size_t i = 0; i < plot->count; i++) {
        const sp_maple *item = &plot->items[i];
        if (!sp_find_maple_primitive(item) && !sp_maple_calls(item, "ANIMATE") &&
            !sp_apply_maple_look(pool, item, &look) &&
            !sp_apply_maple_option(pool, item, in->dimension, &in->reading->plot))
            skip(in, item);
    }
    for (size_t i = 0; i < plot->count; i++) {
        const sp_maple *item = &plot->items[i];
        const sp_maple_primitive *kind = sp_find_maple_primitive(item);
        if (kind && !add_primitive(in, kind, item, look))
            return false;
        in->series += kind != NULL;
        if (!sp_maple_calls(item, "ANIMATE"))
            continue;
        if (item->count > 1)
            sp_warn(in->cx, "%s is an animation of %zu frames, and the first is drawn", in->source,
                    item->count);
        if (!add_contents(in, sp_maple_item(item, 0), look))
            return false;
    }
    return true;
}

static const char *skipped_heads(const importer *in) {
    sp_buffer list = {.pool = in->cx->pool};
    for (size_t i = 1; i < in->skipped.size; i++)
        sp_buffer_add(&list, in->skipped.data[i] == '|' ? ", " : &in->skipped.data[i],
                      1 + (in->skipped.data[i] == '|'));
    return sp_cell_text(in->cx->pool, sp_buffer_bytes(&list), 400);
}

bool sp_read_maple(sp_context *cx, sp_bytes text, const char *source, sp_reading *reading) {
    sp_maple statements;
    if (!sp_parse_maple(cx, without_commands(cx, text, source), source, &statements))
        return false;
    const sp_maple *plot = sp_maple_item(&statements, 0);
    if (!sp_maple_calls(plot, PLOT_HEADS))
        return sp_fail(
            cx, SP_INVALID,
            "%s holds no single plot; print each PLOT or PLOT3D to a file of its own with lprint",
            source);
    if (statements.count > 1)
        sp_warn(cx, "%s goes on after its plot, in line %u; that is skipped", source,
                statements.items[1].line);
    importer in = {.cx = cx,
                   .source = source,
                   .dimension = sp_ends_with(plot->name, "3D") ? 3 : 2,
                   .reading = reading,
                   .first = reading->count,
                   .skipped.pool = cx->pool};
    if (!add_contents(&in, plot, (sp_maple_look){.style = sp_map()}))
        return false;
    if (reading->count == in.first)
        return sp_fail(cx, SP_INVALID,
                       "%s has nothing that can be drawn%s%s; if Maple showed the plot cut short, "
                       "print it with lprint",
                       source, in.skipped.size ? ", only " : "", skipped_heads(&in));
    if (in.skipped.size)
        sp_warn(cx, "%s: skipped, as not known: %s", source, skipped_heads(&in));
    return true;
}
