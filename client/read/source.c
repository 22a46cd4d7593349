#include "client/read/source.h"

#include "client/read/json.h"
#include "client/read/json_table.h"
#include "client/read/lists.h"
#include "client/read/maple/plot.h"
#include "client/read/series/objects.h"
#include "client/read/table/transpose.h"

#include <string.h>

enum {
    MOST_KEYS = 1000 /* of a structure: a map is copied as it grows */
};

/* A structure, a list of objects, or one object. */
static bool add_structure(sp_context *cx, sp_value structure, const char *name,
                          sp_reading *reading) {
    bool lone_object = !sp_is_nil(sp_get(structure, "type"));
    sp_value objects = lone_object             ? SP_LIST(cx->pool, structure)
                       : sp_is_list(structure) ? structure
                                               : sp_get(structure, "objects");
    if (!sp_is_list(objects) || sp_length(objects) == 0)
        return sp_fail(cx, SP_INVALID,
                       "%s has nothing to plot; a plot structure is {\"objects\": [...]}, and a "
                       "table is a list of records or a map of equally long columns",
                       name);
    if (sp_is_map(structure) && sp_length(structure) > MOST_KEYS)
        return sp_fail(
            cx, SP_INVALID,
            "%s has more keys than a plot structure can; see docs/protocol.md for its form", name);
    for (size_t i = 0; i < sp_length(objects); i++) {
        sp_read_object read = {.map = sp_item(objects, i),
                               .source = name,
                               .place = sp_format(cx->pool, "objects[%zu]", i),
                               .index = i};
        SP_APPEND(cx->pool, reading->objects, reading->count, read);
    }
    for (size_t i = 0; !lone_object && sp_is_map(structure) && i < sp_length(structure); i++)
        sp_map_set(cx->pool, &reading->plot, sp_text_of(cx->pool, sp_key_at(structure, i)),
                   sp_value_at(structure, i));
    return true;
}

/* A table's first line may be `[Data]` or `[s] [V]`. */
static bool looks_like_json(const sp_input *input) {
    char first[2] = {0};
    for (size_t at = 0, found = 0; at < input->text.size && found < 2; at++)
        if (!strchr(" \t\r\n", input->text.data[at]))
            first[found++] = input->text.data[at];
    return sp_ends_with(input->name, ".json") || first[0] == '{' ||
           (first[0] == '[' &&
            (first[1] == '{' || first[1] == '[' || first[1] == '-' || sp_is_digit(first[1])));
}

/* An object's "type" is a word, and beside it stands geometry or an expression; a record that
 * happens to have a "type" holds nothing but plain values. */
static bool is_structure(sp_value document) {
    sp_value first = sp_is_list(document) ? sp_item(document, 0) : document;
    bool shaped = !sp_is_nil(sp_get(first, "expr"));
    for (size_t i = 0; sp_is_map(first) && i < sp_length(first); i++)
        shaped |= sp_is_list(sp_value_at(first, i));
    return !sp_is_nil(sp_get(document, "objects")) ||
           (sp_is_str(sp_get(first, "type")) && (shaped || sp_is_map(document)));
}

static bool read_input(sp_context *cx, sp_input input, sp_options options, sp_table_use *use,
                       sp_reading *reading) {
    if (!sp_decode_input(cx, options, &input))
        return false;
    if (sp_is_maple_text(input.text))
        return sp_read_maple(cx, input.text, input.name, reading);
    if (sp_take_prefix(&(sp_bytes){input.text.data, input.text.size},
                       "plot(|plot3d(|with(plots|restart;|restart:|> plot"))
        return sp_fail(cx, SP_INVALID,
                       "%s holds Maple commands, not a plot; in Maple, print the plot with lprint "
                       "and save that text",
                       input.name);
    bool listed = sp_lists_as_csv(cx->pool, input.text, &input.text), headed = false;
    bool transposed = sp_option_on(options, "transpose");
    if (!listed && looks_like_json(&input)) {
        sp_value document;
        if (!sp_read_json(cx, input.text, input.name, &document))
            return false;
        if (is_structure(document) ||
            !sp_json_as_csv(cx, document, input.name, &input.text, &headed))
            return add_structure(cx, document, input.name, reading);
        listed = true;
    }
    if (listed) {
        input.mapped = false;
        sp_options_set(cx->pool, &options, "separator", sp_str(","));
    }
    if (headed && !transposed && !sp_option_given(options, "header"))
        sp_options_set(cx->pool, &options, "header", sp_bool(true));
    sp_table table;
    if ((transposed && !sp_transpose_table(cx, &input, &options)) ||
        !sp_read_table(cx, &input, options, &table))
        return false;
    table.rewritten = listed || transposed;
    return use(cx, &table, options, reading);
}

bool sp_is_inline_json(const char *word) {
    const char *blanks = " \t\r\n";
    word += strspn(word, blanks);
    if (*word == '[')
        word += 1 + strspn(word + 1, blanks);
    return *word == '{' && word[1 + strspn(word + 1, blanks)] == '"';
}

bool sp_read_source_as(sp_context *cx, const char *path, sp_options options, sp_table_use *use,
                       sp_reading *reading) {
    if (sp_is_inline_json(path))
        return read_input(cx, (sp_input){"the inline JSON", sp_bytes_from(path), false}, options,
                          use, reading);
    /* No object points into the file's bytes, so a large file makes way before the server works. */
    sp_pool *bytes = sp_pool_child(cx->pool), *outer = cx->pool;
    sp_input input;
    cx->pool = bytes;
    bool opened = (reading->may_map ? sp_map_input : sp_open_input)(cx, path, &input);
    cx->pool = outer;
    bool done = opened && read_input(cx, input, options, use, reading);
    sp_pool_free(bytes);
    return done;
}

bool sp_read_source(sp_context *cx, const char *path, sp_options options, sp_reading *reading) {
    return sp_read_source_as(cx, path, options, sp_table_objects, reading);
}

bool sp_read_contents(sp_context *cx, sp_bytes contents, const char *name, sp_options options,
                      sp_reading *reading) {
    return read_input(cx, (sp_input){name, contents, false}, options, sp_table_objects, reading);
}
