#include "protocol/base/value.h"

#include "protocol/base/number.h"

#include <math.h>
#include <msgpack.h>
#include <string.h>

sp_value sp_nil(void) {
    return (sp_value){.type = MSGPACK_OBJECT_NIL};
}

sp_value sp_bool(bool truth) {
    return (sp_value){.type = MSGPACK_OBJECT_BOOLEAN, .via.boolean = truth};
}

sp_value sp_int(int64_t number) {
    return (sp_value){.type = number < 0 ? MSGPACK_OBJECT_NEGATIVE_INTEGER
                                         : MSGPACK_OBJECT_POSITIVE_INTEGER,
                      .via.i64 = number};
}

sp_value sp_count(size_t count) {
    return (sp_value){.type = MSGPACK_OBJECT_POSITIVE_INTEGER, .via.u64 = count};
}

sp_value sp_real(double number) {
    return (sp_value){.type = MSGPACK_OBJECT_FLOAT64, .via.f64 = number};
}

sp_value sp_str(const char *text) {
    return sp_strn(text, strlen(text));
}

sp_value sp_strn(const char *text, size_t size) {
    return (sp_value){.type = MSGPACK_OBJECT_STR, .via.str = {(uint32_t)size, text}};
}

sp_value sp_bin(const void *data, size_t size) {
    return (sp_value){.type = MSGPACK_OBJECT_BIN, .via.bin = {(uint32_t)size, data}};
}

sp_value sp_list(void) {
    return (sp_value){.type = MSGPACK_OBJECT_ARRAY, .via.array = {0, NULL}};
}

sp_value sp_map(void) {
    return (sp_value){.type = MSGPACK_OBJECT_MAP, .via.map = {0, NULL}};
}

sp_value sp_list_sized(sp_pool *pool, size_t count) {
    return (sp_value){.type = MSGPACK_OBJECT_ARRAY,
                      .via.array = {(uint32_t)count, SP_NEW(pool, sp_value, count)}};
}

sp_value sp_list_of(sp_pool *pool, const sp_value *items, size_t count) {
    sp_value list = sp_list();
    for (size_t i = 0; i < count; i++)
        sp_list_add(pool, &list, items[i]);
    return list;
}

void sp_list_add(sp_pool *pool, sp_value *list, sp_value item) {
    SP_APPEND(pool, list->via.array.ptr, list->via.array.size, item);
}

void sp_map_set(sp_pool *pool, sp_value *map, const char *key, sp_value value) {
    size_t before = sp_is_map(*map) ? sp_length(*map) : 0;
    msgpack_object_kv *pairs = SP_NEW(pool, msgpack_object_kv, before + 1);
    uint32_t count = 0;
    bool pending = !sp_is_nil(value);
    for (size_t i = 0; i < before; i++) {
        msgpack_object_kv pair = map->via.map.ptr[i];
        if (!sp_is_word(pair.key, key)) {
            pairs[count++] = pair;
        } else if (pending) {
            pairs[count++] = (msgpack_object_kv){pair.key, value};
            pending = false;
        }
    }
    if (pending)
        pairs[count++] = (msgpack_object_kv){sp_str(key), value};
    *map = (sp_value){.type = MSGPACK_OBJECT_MAP, .via.map = {count, pairs}};
}

bool sp_is_nil(sp_value value) {
    return value.type == MSGPACK_OBJECT_NIL;
}

bool sp_is_bool(sp_value value) {
    return value.type == MSGPACK_OBJECT_BOOLEAN;
}

bool sp_is_number(sp_value value) {
    return value.type == MSGPACK_OBJECT_POSITIVE_INTEGER ||
           value.type == MSGPACK_OBJECT_NEGATIVE_INTEGER || value.type == MSGPACK_OBJECT_FLOAT32 ||
           value.type == MSGPACK_OBJECT_FLOAT64;
}

bool sp_is_str(sp_value value) {
    return value.type == MSGPACK_OBJECT_STR;
}

bool sp_is_bin(sp_value value) {
    return value.type == MSGPACK_OBJECT_BIN;
}

bool sp_is_list(sp_value value) {
    return value.type == MSGPACK_OBJECT_ARRAY;
}

bool sp_is_map(sp_value value) {
    return value.type == MSGPACK_OBJECT_MAP;
}

bool sp_is_true(sp_value value) {
    return sp_is_bool(value) && value.via.boolean;
}

bool sp_is_word(sp_value value, const char *word) {
    size_t size = strlen(word);
    return sp_is_str(value) && value.via.str.size == size &&
           memcmp(sp_bytes_of(value).data, word, size) == 0;
}

double sp_number_of(sp_value value) {
    if (value.type == MSGPACK_OBJECT_POSITIVE_INTEGER)
        return (double)value.via.u64;
    if (value.type == MSGPACK_OBJECT_NEGATIVE_INTEGER)
        return (double)value.via.i64;
    return sp_is_number(value) ? value.via.f64 : NAN;
}

sp_bytes sp_bytes_of(sp_value value) {
    if (sp_is_str(value) && value.via.str.size)
        return (sp_bytes){value.via.str.ptr, value.via.str.size};
    if (sp_is_bin(value) && value.via.bin.size)
        return (sp_bytes){value.via.bin.ptr, value.via.bin.size};
    return (sp_bytes){"", 0};
}

char *sp_text_of(sp_pool *pool, sp_value value) {
    sp_bytes bytes = sp_bytes_of(value);
    return sp_text_copy(pool, bytes.data, bytes.size);
}

size_t sp_length(sp_value value) {
    return sp_is_list(value) ? value.via.array.size : sp_is_map(value) ? value.via.map.size : 0;
}

sp_value sp_item(sp_value list, size_t index) {
    return sp_is_list(list) && index < list.via.array.size ? list.via.array.ptr[index] : sp_nil();
}

sp_value *sp_list_items(sp_value list) {
    return list.via.array.ptr;
}

sp_value sp_get(sp_value map, const char *key) {
    for (size_t i = 0; sp_is_map(map) && i < map.via.map.size; i++)
        if (sp_is_word(sp_key_at(map, i), key))
            return sp_value_at(map, i);
    return sp_nil();
}

sp_value sp_key_at(sp_value map, size_t index) {
    return map.via.map.ptr[index].key;
}

sp_value sp_value_at(sp_value map, size_t index) {
    return map.via.map.ptr[index].val;
}

const char *sp_describe(sp_pool *pool, sp_value value) {
    enum {
        LONGEST_QUOTE = 60
    };
    sp_bytes text = sp_bytes_of(value);
    if (sp_is_str(value))
        return sp_format(pool, "'%.*s%s'", (int)SP_MIN(text.size, LONGEST_QUOTE), text.data,
                         text.size > LONGEST_QUOTE ? "..." : "");
    if (sp_is_number(value))
        return sp_format(pool, "%s", sp_number_text(sp_number_of(value)).text);
    if (sp_is_bool(value))
        return value.via.boolean ? "true" : "false";
    if (sp_is_list(value))
        return sp_format(pool, "a list of %zu", sp_length(value));
    if (sp_is_bin(value))
        return sp_format(pool, "a bin of %zu byte%s", text.size, sp_plural(text.size));
    return sp_is_map(value) ? "a map" : sp_is_nil(value) ? "nothing" : "an extension value";
}

sp_value sp_warnings_value(sp_context *cx) {
    sp_value lines = sp_list();
    for (size_t i = 0; i < cx->warning_count; i++)
        sp_list_add(cx->pool, &lines, sp_str(cx->warnings[i]));
    return lines;
}

void sp_warn_all(sp_context *cx, sp_value lines) {
    for (size_t i = 0; i < sp_length(lines); i++) {
        sp_bytes line = sp_bytes_of(sp_item(lines, i));
        if (line.size)
            sp_warn(cx, "%.*s", (int)line.size, line.data);
    }
}

static int append_packed(void *buffer, const char *data, size_t size) {
    sp_buffer_add(buffer, data, size);
    return 0;
}

void sp_pack(sp_buffer *out, sp_value value) {
    msgpack_packer packer;
    msgpack_packer_init(&packer, out, append_packed);
    msgpack_pack_object(&packer, value);
}

typedef struct {
    sp_buffer open; /* the short pieces since the last long one */
    sp_parts parts;
} gathering;

static void add_part(gathering *out, sp_bytes part) {
    SP_APPEND(out->open.pool, out->parts.items, out->parts.count, part);
    out->parts.size += part.size;
}

static int gather_packed(void *data, const char *bytes, size_t size) {
    enum {
        LONG_BIN = 64 * 1024
    };
    gathering *out = data;
    if (size < LONG_BIN)
        return append_packed(&out->open, bytes, size);
    add_part(out, sp_buffer_bytes(&out->open));
    add_part(out, (sp_bytes){bytes, size});
    out->open = (sp_buffer){.pool = out->open.pool};
    return 0;
}

sp_parts sp_pack_in_parts(sp_buffer head, sp_value value) {
    gathering out = {.open = head};
    msgpack_packer packer;
    msgpack_packer_init(&packer, &out, gather_packed);
    msgpack_pack_object(&packer, value);
    add_part(&out, sp_buffer_bytes(&out.open));
    return out.parts;
}
