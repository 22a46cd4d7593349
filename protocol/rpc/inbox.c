#include "protocol/rpc/inbox.h"

#include <string.h>

enum {
    READ_SIZE = 64 * 1024
};

static sp_scan_result refuse(sp_inbox *inbox, sp_code code, const char *why) {
    inbox->scanner.code = code;
    inbox->scanner.refusal = why;
    return SP_SCAN_REFUSED;
}

static sp_scan_result lack_memory(sp_inbox *inbox) {
    return refuse(inbox, SP_LIMIT,
                  "there is not enough memory for the message; send less data, or raise the "
                  "server's SPLINEPLOT_MEMORY_MB");
}

static char *resize(sp_quota *quota, char *block, size_t size, size_t new_size) {
    if (!sp_quota_change(quota, size, new_size))
        return NULL;
    char *resized = sp_memory_resize(quota, block, size, new_size);
    if (!resized)
        sp_quota_change(quota, new_size, size);
    return resized;
}

/* Doubles, but stops short once a long bin is known to end sooner. */
static size_t next_capacity(const sp_inbox *inbox) {
    size_t doubled = SP_MAX(READ_SIZE, 2 * inbox->capacity), known = inbox->scanner.offset;
    if (known <= inbox->capacity + inbox->capacity / 8)
        return doubled;
    return inbox->trusting ? known + READ_SIZE : SP_MIN(doubled, known + READ_SIZE);
}

char *sp_inbox_room(sp_inbox *inbox, size_t *size) {
    if (inbox->start > 0) {
        memmove(inbox->data, inbox->data + inbox->start, inbox->end - inbox->start);
        inbox->end -= inbox->start;
        inbox->start = 0;
    }
    if (inbox->capacity - inbox->end < READ_SIZE / 2) {
        size_t capacity = next_capacity(inbox);
        char *data = resize(inbox->quota, inbox->data, inbox->capacity, capacity);
        if (!data) {
            lack_memory(inbox);
            return NULL;
        }
        inbox->data = data;
        inbox->capacity = capacity;
    }
    *size = inbox->capacity - inbox->end;
    return inbox->data + inbox->end;
}

/* The first `size` bytes in a block of their own. A large message leaves with the buffer, which
 * saves a copy and lets the inbox shrink. */
static sp_storage detach(sp_inbox *inbox, size_t size) {
    size_t rest = inbox->end - inbox->start - size;
    bool whole = inbox->start == 0 && size >= READ_SIZE / 4 && rest <= size;
    size_t fresh_size = whole ? rest + 1 : size;
    char *fresh = resize(inbox->quota, NULL, 0, fresh_size);
    if (!fresh)
        return (sp_storage){0};
    if (!whole) {
        memcpy(fresh, inbox->data + inbox->start, size);
        inbox->start += size;
        return (sp_storage){fresh, size, inbox->quota};
    }
    sp_storage taken = {inbox->data, inbox->capacity, inbox->quota};
    inbox->data = memcpy(fresh, taken.data + size, rest);
    inbox->end = rest;
    inbox->capacity = fresh_size;
    return taken;
}

sp_scan_result sp_inbox_take(sp_inbox *inbox, sp_message *message) {
    if (inbox->start == inbox->end)
        return SP_SCAN_MORE;
    sp_bytes waiting = {inbox->data + inbox->start, inbox->end - inbox->start};
    sp_scan_result result = sp_scan(&inbox->scanner, waiting);
    size_t size = inbox->scanner.offset;
    if (result != SP_SCAN_REFUSED &&
        ((inbox->most_bytes && size > inbox->most_bytes) ||
         (inbox->most_values && inbox->scanner.values > inbox->most_values)))
        return refuse(inbox, SP_LIMIT, "the message is far larger than the one that is due");
    if (result != SP_SCAN_COMPLETE)
        return result;
    sp_storage storage = detach(inbox, size);
    if (!storage.data)
        return lack_memory(inbox);
    if (!sp_message_open((sp_bytes){storage.data, size}, message)) {
        sp_storage_free(&storage);
        return refuse(
            inbox, SP_PROTOCOL,
            "the message is not MessagePack-RPC; a request is [0, id, method, [parameters]]");
    }
    message->storage = storage;
    inbox->scanner = (sp_scanner){0};
    return SP_SCAN_COMPLETE;
}

void sp_inbox_free(sp_inbox *inbox) {
    sp_storage_free(&(sp_storage){inbox->data, inbox->capacity, inbox->quota});
    *inbox = (sp_inbox){.scanner = {.code = inbox->scanner.code, .refusal = inbox->scanner.refusal},
                        .quota = inbox->quota};
}
