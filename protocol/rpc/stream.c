#include "protocol/rpc/stream.h"

#include <errno.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

static bool hung_up(sp_context *cx) {
    return sp_fail(cx, SP_UNAVAILABLE, "the server closed the connection; try again");
}

static bool send_all(int socket, sp_bytes bytes) {
    for (size_t done = 0; done < bytes.size;) {
        ssize_t sent = send(socket, bytes.data + done, bytes.size - done, MSG_NOSIGNAL);
        if (sent < 0 && errno != EINTR)
            return false;
        done += sent > 0 ? (size_t)sent : 0;
    }
    return true;
}

bool sp_stream_poll(sp_context *cx, sp_stream *stream, int milliseconds, sp_message *message,
                    bool *arrived) {
    sp_inbox *inbox = &stream->inbox;
    sp_scan_result result;
    *arrived = false;
    while ((result = sp_inbox_take(inbox, message)) == SP_SCAN_MORE) {
        if (milliseconds >= 0 &&
            poll(&(struct pollfd){.fd = stream->socket, .events = POLLIN}, 1, milliseconds) <= 0)
            return true;
        size_t size;
        char *room = sp_inbox_room(inbox, &size);
        if (!room)
            sp_pool_exhausted(cx->pool);
        ssize_t got = recv(stream->socket, room, size, 0);
        if (got == 0 || (got < 0 && errno != EINTR))
            return hung_up(cx);
        inbox->end += got > 0 ? (size_t)got : 0;
    }
    if (result == SP_SCAN_REFUSED)
        return sp_fail(cx, inbox->scanner.code, "%s", inbox->scanner.refusal);
    sp_storage_give(cx->pool, message->storage);
    *arrived = true;
    return true;
}

bool sp_stream_receive(sp_context *cx, sp_stream *stream, sp_message *message) {
    bool arrived;
    return sp_stream_poll(cx, stream, -1, message, &arrived) && arrived;
}

/* A server that refuses a message says why and hangs up, without reading the rest. */
static bool explain_hang_up(sp_context *cx, sp_stream *stream) {
    sp_message last;
    sp_value ignored;
    for (bool arrived; sp_stream_poll(cx, stream, 0, &last, &arrived) && arrived;)
        if (last.kind == SP_RESPONSE && last.id == 0 && last.failed)
            sp_response_result(cx, &last, SP_PROTOCOL, &ignored);
    return hung_up(cx);
}

/* Frees the pool of `head`. */
static bool send_message(sp_context *cx, sp_stream *stream, sp_buffer head, sp_value rest) {
    sp_parts out = sp_pack_in_parts(head, rest);
    bool sent = out.size <= SP_MAX_MESSAGE_BYTES ||
                sp_fail(cx, SP_LIMIT, "the message is larger than 1 GiB; send less data");
    for (size_t i = 0; sent && i < out.count; i++)
        sent = send_all(stream->socket, out.items[i]) || explain_hang_up(cx, stream);
    sp_pool_free(head.pool);
    return sent;
}

/* In a pool of its own. */
static sp_buffer next_request_head(sp_pool *pool, sp_stream *stream, const char *method) {
    sp_buffer head = {.pool = sp_pool_child(pool)};
    stream->last_id = stream->last_id % UINT32_MAX + 1;
    sp_pack_request_head(&head, stream->last_id, method);
    return head;
}

bool sp_stream_request(sp_context *cx, sp_stream *stream, const char *method, sp_value parameters) {
    return send_message(cx, stream, next_request_head(cx->pool, stream, method), parameters);
}

uint32_t sp_stream_follow_up(sp_pool *pool, sp_stream *stream, const char *method,
                             sp_value parameters) {
    sp_buffer request = next_request_head(pool, stream, method);
    sp_pack(&request, parameters);
    bool sent = send_all(stream->socket, sp_buffer_bytes(&request));
    sp_pool_free(request.pool);
    return sent ? stream->last_id : 0;
}

bool sp_stream_notify(sp_context *cx, sp_stream *stream, const char *method, sp_value parameters) {
    sp_buffer head = {.pool = sp_pool_child(cx->pool)};
    return send_message(cx, stream, head,
                        SP_LIST(head.pool, sp_int(SP_NOTIFICATION), sp_str(method), parameters));
}

bool sp_stream_answer(sp_context *cx, sp_stream *stream, uint32_t id, sp_value result) {
    sp_buffer head = {.pool = sp_pool_child(cx->pool)};
    if (cx->error.code == SP_OK) {
        sp_pack_result_head(&head, id);
        return send_message(cx, stream, head, result);
    }
    sp_pack_failure(&head, id, &cx->error);
    sp_clear_error(cx);
    return send_all(stream->socket, sp_buffer_bytes(&head)) || hung_up(cx);
}

bool sp_stream_call(sp_context *cx, sp_stream *stream, const char *method, sp_value parameters,
                    sp_value *result) {
    if (!sp_stream_request(cx, stream, method, parameters))
        return false;
    sp_message reply;
    do {
        if (!sp_stream_receive(cx, stream, &reply))
            return false;
    } while (!sp_message_answers(&reply, stream->last_id));
    return sp_response_result(cx, &reply, SP_PROTOCOL, result);
}

void sp_stream_close(sp_stream *stream) {
    if (stream->socket >= 0)
        close(stream->socket);
    stream->socket = -1;
    sp_inbox_free(&stream->inbox);
}
