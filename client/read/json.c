#include "client/read/json.h"

#include "client/read/lines.h"
#include "protocol/version.h"

#include <jansson.h>
#include <string.h>

static void release(void *document) {
    json_decref(document);
}

static sp_value scalar_of(const json_t *json) {
    if (json_is_string(json))
        return sp_strn(json_string_value(json), json_string_length(json));
    if (json_is_boolean(json))
        return sp_bool(json_is_true(json));
    return json_is_number(json) ? sp_real(json_number_value(json)) : sp_nil();
}

/* A pair whose value is null stays, since in a table it is a missing value in its place. */
static bool convert(sp_pool *pool, json_t *json, size_t depth, sp_value *value) {
    if (depth > SP_MAX_NESTING)
        return false;
    if (!json_is_object(json)) {
        *value = json_is_array(json) ? sp_list_sized(pool, json_array_size(json)) : scalar_of(json);
        for (size_t i = 0; i < json_array_size(json); i++)
            if (!convert(pool, json_array_get(json, i), depth + 1, &sp_list_items(*value)[i]))
                return false;
        return true;
    }
    *value = sp_map();
    value->via.map.ptr = SP_NEW(pool, msgpack_object_kv, json_object_size(json));
    for (void *at = json_object_iter(json); at; at = json_object_iter_next(json, at)) {
        msgpack_object_kv *pair = &value->via.map.ptr[value->via.map.size++];
        pair->key = sp_str(json_object_iter_key(at));
        if (!convert(pool, json_object_iter_value(at), depth + 1, &pair->val))
            return false;
    }
    return true;
}

static sp_bytes with_nulls(sp_pool *pool, sp_bytes text) {
    if (!memmem(text.data, text.size, "NaN", 3) && !memmem(text.data, text.size, "Infinity", 8))
        return text;
    sp_buffer copy = {.pool = pool};
    for (bool quoted = false; text.size;) {
        if (!quoted && sp_take_prefix(&text, "NaN|Infinity|-Infinity")) {
            sp_buffer_add(&copy, "null", 4);
            continue;
        }
        size_t size = quoted && text.data[0] == '\\' && text.size > 1 ? 2 : 1;
        quoted ^= text.data[0] == '"';
        sp_buffer_add(&copy, text.data, size);
        text = (sp_bytes){text.data + size, text.size - size};
    }
    return sp_buffer_bytes(&copy);
}

/* Parses the document at `*at` in the text, and moves past it and the blanks that follow. */
static bool read_document(sp_context *cx, sp_bytes text, size_t *at, const char *name,
                          sp_value *value) {
    json_error_t error;
    json_t *document = json_loadb(
        text.data + *at, text.size - *at,
        JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL | JSON_DISABLE_EOF_CHECK, &error);
    if (!document)
        return sp_fail(cx, SP_INVALID, "%s, line %zu, column %d: %s; correct the JSON there", name,
                       sp_count_lines((sp_bytes){text.data, *at}) + (size_t)SP_MAX(error.line, 1),
                       error.column, error.text);
    sp_pool_defer(cx->pool, release, document);
    /* Jansson counts in an int. */
    *at = error.position > 0 ? *at + (size_t)error.position : text.size;
    while (*at < text.size && (sp_is_blank(text.data[*at]) || sp_is_line_end(text.data[*at])))
        ++*at;
    return convert(cx->pool, document, 0, value) ||
           sp_fail(cx, SP_INVALID,
                   "%s has more levels than a plot structure can; see docs/protocol.md for "
                   "its form",
                   name);
}

bool sp_read_json(sp_context *cx, sp_bytes text, const char *name, sp_value *value) {
    sp_value documents = sp_list();
    size_t at = 0;
    text = with_nulls(cx->pool, text);
    do {
        if (!read_document(cx, text, &at, name, value))
            return false;
        sp_list_add(cx->pool, &documents, *value);
    } while (at < text.size);
    if (sp_length(documents) > 1)
        *value = documents;
    return true;
}
