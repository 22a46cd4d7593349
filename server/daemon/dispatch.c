#include "server/daemon/dispatch.h"

#include "server/daemon/connection.h"
#include "server/daemon/log.h"
#include "server/daemon/pending_fit.h"
#include "server/daemon/schedule.h"
#include "server/expr/expr.h"

#include <stdlib.h>
#include <string.h>

#define ROW(file) extern const sp_call sp_##file##_call;
#include "calls.inc"
#undef ROW

static const sp_call *const calls[] = {
#define ROW(file) &sp_##file##_call,
#include "calls.inc" /* NOLINT(readability-duplicate-include) */
    NULL};

/* Parameters up to this size are decoded on the loop, if the call has no other use for a worker. */
enum {
    SHORT_PARAMETERS = 1024
};

static bool begin(sp_context *cx, sp_request *request) {
    const sp_call *call = request->call;
    if (!sp_unpack(cx, request->message.body, &request->parameters))
        return false;
    size_t count = sp_length(request->parameters);
    if (!sp_is_list(request->parameters) || count < call->count[0] || count > call->count[1])
        return sp_fail(cx, SP_USAGE, "the parameters of %s are [%s], not %s", call->name,
                       call->parameters, sp_describe(cx->pool, request->parameters));
    return !call->work || call->work(cx, request);
}

static void after_beginning(sp_request *request) {
    (request->cx.error.code == SP_OK ? request->call->then : sp_request_reply)(request);
}

static bool find_call(sp_request *request) {
    sp_context *cx = &request->cx;
    const char *name = request->message.method;
    for (size_t i = 0; calls[i]; i++)
        if (sp_same(calls[i]->name, name))
            request->call = calls[i];
    if (request->call)
        return true;
    sp_buffer names = {.pool = cx->pool};
    for (size_t i = 0; calls[i]; i++)
        sp_buffer_printf(&names, "%s%s", i ? "|" : "", calls[i]->name);
    return sp_fail(cx, SP_USAGE, "there is no method '%s'; %s", name,
                   sp_suggest(cx->pool, names.data, name));
}

/* NULL if out of memory, in which case the connection has been dropped. */
static sp_request *new_request(sp_connection *connection, sp_message *message) {
    sp_server *server = connection->server;
    sp_request *request = calloc(1, sizeof *request);
    if (!request || !sp_context_open(&request->cx, 0)) {
        free(request);
        sp_storage_free(&message->storage);
        sp_connection_close(connection);
        return NULL;
    }
    sp_pool_share(request->cx.pool, &server->memory);
    request->cx.evaluate = sp_expr_evaluate;
    request->server = server;
    request->connection = connection;
    request->message = *message;
    request->bytes = message->body.size;
    request->arrived = sp_now();
    TAILQ_INSERT_TAIL(&connection->requests, request, link);
    connection->request_count++;
    server->requests++;
    sp_pending_fit_join(request);
    return request;
}

static bool check_open(sp_request *request) {
    return !request->server->stopping || request->call->even_if_stopping ||
           sp_fail(&request->cx, SP_UNAVAILABLE,
                   "the server is stopping; connect again to start a new one");
}

static void start_request(sp_connection *connection, sp_message *message) {
    sp_request *request = new_request(connection, message);
    if (!request)
        return;
    if (!find_call(request) || !check_open(request)) {
        sp_request_reply(request);
    } else if (!request->call->work && request->bytes <= SHORT_PARAMETERS) {
        begin(&request->cx, request);
        after_beginning(request);
    } else {
        sp_schedule_add(request, begin, request->call->then ? after_beginning : NULL);
    }
}

/* For bytes that are not taken as a request. */
static void refuse(sp_connection *connection, uint32_t id, sp_code code, const char *why) {
    sp_request *request = new_request(connection, &(sp_message){.kind = SP_REQUEST, .id = id});
    if (!request)
        return;
    sp_set_error(&request->cx, code, "%s", why);
    sp_request_reply(request);
}

/* Takes the same time wherever the first difference lies. */
static bool is_token(const char *token, sp_bytes given) {
    size_t length = strlen(token), difference = length ^ given.size;
    for (size_t i = 0; i < given.size; i++)
        difference |= (unsigned char)(given.data[i] ^ token[i % length]);
    return difference == 0;
}

static bool shows_token(const sp_server *server, const sp_message *message) {
    sp_context cx;
    sp_value parameters;
    if (!sp_same(message->method, "authenticate") || !sp_context_open(&cx, 0))
        return false;
    bool unlocks = sp_unpack(&cx, message->body, &parameters) &&
                   is_token(server->token, sp_bytes_of(sp_item(parameters, 0)));
    sp_context_close(&cx);
    return unlocks;
}

static void demand_token(sp_connection *connection, uint32_t id) {
    sp_channel_end(connection->channel);
    refuse(connection, id, SP_DENIED,
           "the first request over TCP must be authenticate, with the server's token; "
           "check SPLINEPLOT_TOKEN");
}

static void on_message(sp_channel *channel, sp_message *message) {
    sp_connection *connection = channel->owner;
    if (!connection->trusted && shows_token(connection->server, message)) {
        connection->trusted = true;
        channel->inbox.most_bytes = channel->inbox.most_values = 0;
    }
    if (!connection->trusted || message->kind == SP_RESPONSE) {
        sp_storage_free(&message->storage);
        if (!connection->trusted)
            demand_token(connection, message->id);
        return;
    }
    start_request(connection, message);
    sp_connection_throttle(connection);
}

/* A local client may close only its writing half and still wait for its replies. TCP does not tell
 * that from a client that has gone. */
static void on_ended(sp_channel *channel, int status) {
    sp_connection *connection = channel->owner;
    if (status == UV_EPROTO && !connection->trusted)
        demand_token(connection, 0);
    else if (status == UV_EPROTO)
        refuse(connection, 0, channel->inbox.scanner.code, channel->inbox.scanner.refusal);
    else if (status != UV_EOF || sp_connection_is_idle(connection) || connection->remote ||
             sp_connection_has_hung_up(connection))
        sp_connection_close(connection);
}

static void on_closed(sp_channel *channel) {
    sp_connection *connection = channel->owner;
    connection->channel = NULL;
    sp_cancel_requests(connection, NULL);
}

const sp_channel_events sp_client_events = {
    .message = on_message, .ended = on_ended, .closed = on_closed};

static void log_request(const sp_request *request) {
    const sp_error *error = &request->cx.error;
    sp_log(request->server->log, "client=%zu method=%s result=%s ms=%.1f in=%zu out=%zu%s%s%s%s",
           request->connection->number, request->call ? request->call->name : "-",
           sp_code_word(error->code), 1000 * (sp_now() - request->arrived), request->bytes,
           request->message.kind == SP_REQUEST ? request->reply.size : 0,
           request->plot[0] ? " plot=" : "", request->plot, error->code ? " error=" : "",
           error->message);
}

static void finish(sp_request *request) {
    sp_connection *connection = request->connection;
    sp_request_pack(request);
    log_request(request);
    connection->running[request->call ? sp_request_lane(request) : SP_LIGHT] -= request->began > 0;
    TAILQ_REMOVE(&connection->requests, request, link);
    sp_pending_fit_leave(request);
    connection->request_count--;
    request->server->requests--;
    if (request->message.kind == SP_REQUEST)
        sp_connection_send(connection, request->cx.lasting, request->reply);
    else
        sp_context_close(&request->cx);
    free(request);
}

void sp_dispatch_ready(sp_server *server) {
    for (sp_request *request; (request = sp_take_ready_request(server));)
        (request->next ? request->next : finish)(request);
}
