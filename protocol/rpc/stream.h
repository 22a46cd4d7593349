/* Blocking RPC over a socket, for clients and drivers. Never raises SIGPIPE. */
#ifndef SP_PROTOCOL_RPC_STREAM_H
#define SP_PROTOCOL_RPC_STREAM_H

#include "protocol/rpc/inbox.h"

/* Start with {.socket = descriptor}. */
typedef struct {
    int socket;
    uint32_t last_id;
    sp_inbox inbox;
} sp_stream;

/* Waits for the next message. The context's pool owns its storage. A peer that has gone gives the
 * code `unavailable`, here and below. */
bool sp_stream_receive(sp_context *cx, sp_stream *stream, sp_message *message);

/* The same, but gives up with `*arrived` false after a silence of this many milliseconds, or when
 * a signal is handled. */
bool sp_stream_poll(sp_context *cx, sp_stream *stream, int milliseconds, sp_message *message,
                    bool *arrived);

/* Sends a request with a list of parameters, under the id that `last_id` then has. Long bins go
 * out from where they lie. If the peer hangs up with an error, that is the error. */
bool sp_stream_request(sp_context *cx, sp_stream *stream, const char *method, sp_value parameters);

/* The same for a notification, which has no id and gets no answer. */
bool sp_stream_notify(sp_context *cx, sp_stream *stream, const char *method, sp_value parameters);

/* Sends a short request behind one whose answer is still due, and returns its id. If the peer has
 * hung up it returns 0, and leaves that answer to be read. */
uint32_t sp_stream_follow_up(sp_pool *pool, sp_stream *stream, const char *method,
                             sp_value parameters);

/* Answers a request with the context's error, which is thereby cleared, or else with `result`. */
bool sp_stream_answer(sp_context *cx, sp_stream *stream, uint32_t id, sp_value result);

/* Sends a request and waits for its result or error. */
bool sp_stream_call(sp_context *cx, sp_stream *stream, const char *method, sp_value parameters,
                    sp_value *result);

/* Closes the socket and frees the buffer. Closing twice is harmless. */
void sp_stream_close(sp_stream *stream);

#endif
