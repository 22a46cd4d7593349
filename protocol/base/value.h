/*
 * MessagePack values as a tree: msgpack-c's own objects, with short ways to build and read them.
 * Strings and bins are borrowed, not copied. A zeroed value is nil, and reading a value of the
 * wrong type gives nil or nothing rather than a fault.
 */
#ifndef SP_PROTOCOL_BASE_VALUE_H
#define SP_PROTOCOL_BASE_VALUE_H

#include "protocol/base/text.h"

#include <msgpack/object.h>

typedef msgpack_object sp_value;

/* Values of each type. */
sp_value sp_nil(void);
sp_value sp_bool(bool truth);
sp_value sp_int(int64_t number);
sp_value sp_count(size_t count);
sp_value sp_real(double number);
sp_value sp_str(const char *text);
sp_value sp_strn(const char *text, size_t size);
sp_value sp_bin(const void *data, size_t size);
sp_value sp_list(void);
sp_value sp_map(void);

/* A list of `count` nils, to be filled through sp_list_items() and not added to. */
sp_value sp_list_sized(sp_pool *pool, size_t count);

/* A list of copies of the given values: SP_LIST(pool, sp_int(1), sp_str("a")). */
sp_value sp_list_of(sp_pool *pool, const sp_value *items, size_t count);
#define SP_LIST(pool, ...)                                                                         \
    sp_list_of(pool, (sp_value[]){__VA_ARGS__},                                                    \
               sizeof((sp_value[]){__VA_ARGS__}) / sizeof(sp_value))

/* Appends to a list that began as sp_list(), in the pool of its earlier additions. */
void sp_list_add(sp_pool *pool, sp_value *list, sp_value item);

/* Sets a key in any map, or removes it if `value` is nil. Other copies of the map keep theirs. */
void sp_map_set(sp_pool *pool, sp_value *map, const char *key, sp_value value);

/* Type tests. Integers and reals are both numbers. */
bool sp_is_nil(sp_value value);
bool sp_is_bool(sp_value value);
bool sp_is_number(sp_value value);
bool sp_is_str(sp_value value);
bool sp_is_bin(sp_value value);
bool sp_is_list(sp_value value);
bool sp_is_map(sp_value value);

/* Whether the value is the boolean true. */
bool sp_is_true(sp_value value);

/* Whether the value is exactly this string. */
bool sp_is_word(sp_value value, const char *word);

/* The number, or NaN. */
double sp_number_of(sp_value value);

/* The contents of a string or bin; empty for anything else. */
sp_bytes sp_bytes_of(sp_value value);

/* The same as a NUL-terminated copy. */
char *sp_text_of(sp_pool *pool, sp_value value);

/* The items of a list or the pairs of a map; 0 for anything else. */
size_t sp_length(sp_value value);

/* A list's item, or nil past its end. */
sp_value sp_item(sp_value list, size_t index);

/* A list's items, for writing. */
sp_value *sp_list_items(sp_value list);

/* A map's value for a key, or nil. */
sp_value sp_get(sp_value map, const char *key);

/* The key and the value of a map's pair; `index` is below sp_length(). */
sp_value sp_key_at(sp_value map, size_t index);
sp_value sp_value_at(sp_value map, size_t index);

/* The value in a few words, for an error message: 'abc', 1.5, a list. */
const char *sp_describe(sp_pool *pool, sp_value value);

/* The context's warnings as a list of strings. */
sp_value sp_warnings_value(sp_context *cx);

/* Adds each string of a list to the context's warnings. */
void sp_warn_all(sp_context *cx, sp_value lines);

/* Appends the value's MessagePack encoding. */
void sp_pack(sp_buffer *out, sp_value value);

/* Bytes that lie in several places. */
typedef struct {
    sp_bytes *items;
    size_t count;
    size_t size; /* of them all */
} sp_parts;

/* What `head` holds and then the value's encoding, in the pool of `head`. Long bins are borrowed
 * where they lie, which spares a large plot a copy. */
sp_parts sp_pack_in_parts(sp_buffer head, sp_value value);

#endif
