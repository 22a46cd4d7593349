#include "protocol/rpc/message.h"

#include "protocol/rpc/scan.h"

#include <msgpack.h>
#include <stdio.h>

enum {
    FIXARRAY = 0x90,
    ARRAY16 = 0xdc,
    ARRAY32 = 0xdd,
    NIL = 0xc0
};

void sp_storage_free(sp_storage *storage) {
    sp_memory_free(storage->quota, storage->data, storage->size);
    sp_quota_change(storage->quota, storage->size, 0);
    *storage = (sp_storage){0};
}

static void free_storage(void *storage) {
    sp_storage_free(storage);
}

void sp_storage_give(sp_pool *pool, sp_storage storage) {
    /* Outside the budget: the memory exists already, and refusing here would leak it. */
    jmp_buf *escape = sp_pool_set_escape(pool, NULL);
    sp_pool_defer(pool, free_storage, sp_copy(pool, &storage, 1, sizeof storage));
    sp_pool_set_escape(pool, escape);
}

static sp_bytes take(sp_bytes *rest, size_t size) {
    sp_bytes taken = {rest->data, size};
    *rest = (sp_bytes){rest->data + size, rest->size - size};
    return taken;
}

/* The length of the array that starts here, or 0 if it is something else. */
static size_t take_array_head(sp_bytes *rest) {
    const unsigned char *bytes = (const unsigned char *)rest->data;
    size_t width = bytes[0] == ARRAY16 ? 2 : bytes[0] == ARRAY32 ? 4 : 0;
    size_t length = (bytes[0] & 0xf0) == FIXARRAY ? bytes[0] & 0x0fU : 0;
    for (size_t i = 1; i <= width; i++)
        length = length << 8 | bytes[i];
    take(rest, 1 + width);
    return length;
}

/* The next value if it has no parts (so decoding it allocates nothing), otherwise nil. */
static sp_value take_scalar(sp_bytes *rest) {
    sp_scanner scanner = {0};
    sp_scan(&scanner, *rest);
    sp_bytes bytes = take(rest, scanner.offset);
    msgpack_unpacked unpacked;
    msgpack_unpacked_init(&unpacked);
    size_t offset = 0;
    if (scanner.values == 0)
        msgpack_unpack_next(&unpacked, bytes.data, bytes.size, &offset);
    sp_value value = unpacked.data;
    msgpack_unpacked_destroy(&unpacked);
    return value;
}

static bool is_unsigned(sp_value value, uint64_t most) {
    return value.type == MSGPACK_OBJECT_POSITIVE_INTEGER && value.via.u64 <= most;
}

static void open_response(sp_bytes rest, sp_message *message) {
    sp_scanner scanner = {0};
    sp_scan(&scanner, rest);
    sp_bytes error = take(&rest, scanner.offset);
    message->failed = (unsigned char)error.data[0] != NIL;
    message->body = message->failed ? error : rest;
}

bool sp_message_open(sp_bytes bytes, sp_message *message) {
    *message = (sp_message){0};
    size_t length = take_array_head(&bytes);
    sp_value kind = length ? take_scalar(&bytes) : sp_nil();
    if (!is_unsigned(kind, SP_NOTIFICATION) || length != (kind.via.u64 == SP_NOTIFICATION ? 3 : 4))
        return false;
    message->kind = (sp_message_kind)kind.via.u64;
    if (message->kind != SP_NOTIFICATION) {
        sp_value id = take_scalar(&bytes);
        if (!is_unsigned(id, UINT32_MAX))
            return false;
        message->id = (uint32_t)id.via.u64;
    }
    if (message->kind == SP_RESPONSE) {
        open_response(bytes, message);
        return true;
    }
    sp_value method = take_scalar(&bytes);
    sp_bytes name = sp_bytes_of(method);
    snprintf(message->method, sizeof message->method, "%.*s", (int)name.size, name.data);
    message->body = bytes;
    return sp_is_str(method) || sp_is_bin(method);
}

bool sp_message_answers(const sp_message *message, uint32_t id) {
    return message->kind == SP_RESPONSE && (message->id == id || message->id == 0);
}

static void pack_head(sp_buffer *out, sp_message_kind kind, uint32_t id, sp_value third) {
    const unsigned char four_items = FIXARRAY | 4;
    sp_buffer_add(out, &four_items, 1);
    sp_pack(out, sp_int(kind));
    sp_pack(out, sp_int(id));
    sp_pack(out, third);
}

void sp_pack_request_head(sp_buffer *out, uint32_t id, const char *method) {
    pack_head(out, SP_REQUEST, id, sp_str(method));
}

void sp_pack_result_head(sp_buffer *out, uint32_t id) {
    pack_head(out, SP_RESPONSE, id, sp_nil());
}

void sp_pack_failure(sp_buffer *out, uint32_t id, const sp_error *error) {
    sp_value map = sp_map();
    sp_map_set(out->pool, &map, "code", sp_str(sp_code_word(error->code)));
    sp_map_set(out->pool, &map, "message", sp_str(error->message));
    if (error->path[0])
        sp_map_set(out->pool, &map, "path", sp_str(error->path));
    pack_head(out, SP_RESPONSE, id, map);
    sp_pack(out, sp_nil());
}

bool sp_response_result(sp_context *cx, const sp_message *response, sp_code foreign,
                        sp_value *result) {
    if (!sp_unpack(cx, response->body, result))
        return false;
    if (!response->failed)
        return true;
    sp_value message = sp_is_map(*result) ? sp_get(*result, "message") : *result;
    sp_code code = sp_code_from_word(sp_text_of(cx->pool, sp_get(*result, "code")), foreign);
    const char *text = sp_text_of(cx->pool, message);
    sp_set_error(cx, code, "%s", *text ? text : "an error without a message");
    return sp_fail_in(cx, "%s", sp_text_of(cx->pool, sp_get(*result, "path")));
}
