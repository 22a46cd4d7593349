#include "protocol/rpc/scan.h"

#include <msgpack.h>

typedef struct {
    size_t size;     /* of the header and any payload */
    size_t children; /* values that follow and belong to it */
    bool container;
} header;

/* The formats from 0xc0 to 0xdf: the width of the length field, the bytes that always follow it,
 * and what the length counts (0 for bytes, else values for each unit). */
static const struct {
    unsigned char width, fixed, values;
} formats[32] = {
    {0, 0, 0}, {0, 0, 0}, {0, 0, 0}, {0, 0, 0},             /* nil, unused, false, true */
    {1, 0, 0}, {2, 0, 0}, {4, 0, 0},                        /* bin */
    {1, 1, 0}, {2, 1, 0}, {4, 1, 0},                        /* ext */
    {0, 4, 0}, {0, 8, 0},                                   /* float */
    {0, 1, 0}, {0, 2, 0}, {0, 4, 0}, {0, 8, 0},             /* unsigned */
    {0, 1, 0}, {0, 2, 0}, {0, 4, 0}, {0, 8, 0},             /* signed */
    {0, 2, 0}, {0, 3, 0}, {0, 5, 0}, {0, 9, 0}, {0, 17, 0}, /* fixext */
    {1, 0, 0}, {2, 0, 0}, {4, 0, 0},                        /* str */
    {2, 0, 1}, {4, 0, 1},                                   /* array */
    {2, 0, 2}, {4, 0, 2},                                   /* map */
};

enum {
    UNUSED_FORMAT = 0xc1
};

/* False if the header has not all arrived. */
static bool read_header(const unsigned char *bytes, size_t available, header *found) {
    size_t lead = bytes[0];
    *found = (header){.size = 1};
    if (lead < 0x80 || lead >= 0xe0)
        return true;
    if (lead < 0xa0) {
        *found = (header){1, (lead & 0x0f) * (lead < 0x90 ? 2 : 1), true};
        return true;
    }
    if (lead < 0xc0) {
        found->size += lead & 0x1f;
        return true;
    }
    size_t width = formats[lead - 0xc0].width, values = formats[lead - 0xc0].values, length = 0;
    if (available <= width)
        return false;
    for (size_t i = 1; i <= width; i++)
        length = length << 8 | bytes[i];
    *found = (header){1 + width + formats[lead - 0xc0].fixed + (values ? 0 : length),
                      length * values, values > 0};
    return true;
}

static sp_scan_result refuse(sp_scanner *scanner, sp_code code, const char *why) {
    scanner->code = code;
    scanner->refusal = why;
    return SP_SCAN_REFUSED;
}

static void count_off_value(sp_scanner *scanner) {
    while (scanner->depth > 0 && --scanner->remaining[scanner->depth - 1] == 0)
        scanner->depth--;
    scanner->ended = scanner->depth == 0;
}

sp_scan_result sp_scan(sp_scanner *scanner, sp_bytes bytes) {
    while (!scanner->ended && scanner->offset < bytes.size) {
        const unsigned char *at = (const unsigned char *)bytes.data + scanner->offset;
        header next;
        if (*at == UNUSED_FORMAT)
            return refuse(scanner, SP_PROTOCOL, "the bytes are not MessagePack");
        if (!read_header(at, bytes.size - scanner->offset, &next))
            return SP_SCAN_MORE;
        scanner->offset += next.size;
        scanner->values += next.children;
        if (scanner->offset > SP_MAX_MESSAGE_BYTES)
            return refuse(scanner, SP_LIMIT, "the message is larger than 1 GiB; send less data");
        if (scanner->values > SP_MAX_MESSAGE_VALUES)
            return refuse(
                scanner, SP_LIMIT,
                "the message declares more than 20 million values; send long lists as bins");
        if (next.container && scanner->depth == SP_MAX_NESTING)
            return refuse(scanner, SP_LIMIT, "the message nests deeper than 24 levels");
        if (next.children > 0)
            scanner->remaining[scanner->depth++] = next.children;
        else
            count_off_value(scanner);
    }
    return scanner->ended && scanner->offset <= bytes.size ? SP_SCAN_COMPLETE : SP_SCAN_MORE;
}

static void destroy_unpacked(void *unpacked) {
    msgpack_unpacked_destroy(unpacked);
}

bool sp_unpack(sp_context *cx, sp_bytes bytes, sp_value *value) {
    sp_scanner scanner = {0};
    sp_scan_result result = sp_scan(&scanner, bytes);
    if (result == SP_SCAN_REFUSED)
        return sp_fail(cx, scanner.code, "%s", scanner.refusal);
    if (result == SP_SCAN_MORE || scanner.offset != bytes.size)
        return sp_fail(cx, SP_PROTOCOL, "the bytes are not one whole MessagePack value");
    sp_pool_charge(cx->pool, scanner.values * sizeof(sp_value));
    msgpack_unpacked *unpacked = SP_NEW(cx->pool, msgpack_unpacked, 1);
    sp_pool_defer(cx->pool, destroy_unpacked, unpacked);
    size_t offset = 0;
    if (msgpack_unpack_next(unpacked, bytes.data, bytes.size, &offset) != MSGPACK_UNPACK_SUCCESS)
        return sp_fail(cx, SP_LIMIT, "there is not enough memory to decode the message");
    *value = unpacked->data;
    return true;
}
