#include "server/daemon/request.h"

#include "protocol/plot/codec.h"
#include "protocol/plot/splot.h"
#include "server/daemon/connection.h"
#include "server/daemon/forecast.h"
#include "server/daemon/log.h"
#include "server/daemon/schedule.h"
#include "server/expr/expr.h"

#include <stdio.h>
#include <stdlib.h>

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

static bool pack_result(sp_context *cx, void *data) {
    sp_request *request = data;
    sp_buffer reply = {.pool = cx->lasting};
    sp_pack_result_head(&reply, request->message.id);
    sp_pack(&reply, request->result);
    request->reply = sp_buffer_bytes(&reply);
    return reply.size <= SP_MAX_MESSAGE_BYTES ||
           sp_fail(cx, SP_LIMIT, "the result is larger than the 1 GiB that a message may hold");
}

/* All else is freed here, so that a reply which lies unread holds only its own bytes. */
static void pack_reply(sp_request *request) {
    sp_context *cx = &request->cx;
    if (cx->error.code != SP_OK || !sp_run(cx, pack_result, request)) {
        sp_buffer reply = {.pool = cx->lasting};
        sp_pack_failure(&reply, request->message.id, &cx->error);
        request->reply = sp_buffer_bytes(&reply);
    }
    sp_pool_keep_only(cx->lasting, request->reply.data);
    sp_storage_free(&request->message.storage);
}

static void log_request(const sp_request *request) {
    const sp_error *error = &request->cx.error;
    sp_log(request->server->log, "client=%zu method=%s result=%s ms=%.1f in=%zu out=%zu%s%s%s%s",
           request->connection->number, request->call ? request->call->name : "-",
           sp_code_word(error->code), 1000 * (sp_now() - request->arrived), request->bytes,
           request->message.kind == SP_REQUEST ? request->reply.size : 0,
           request->plot[0] ? " plot=" : "", request->plot, error->code ? " error=" : "",
           error->message);
}

void sp_request_reply(sp_request *request) {
    sp_connection *connection = request->connection;
    if (!request->reply.size)
        pack_reply(request);
    log_request(request);
    sp_schedule_remove(request);
    TAILQ_REMOVE(&connection->requests, request, link);
    sp_forecast_leave(request);
    connection->request_count--;
    request->server->requests--;
    if (request->message.kind == SP_REQUEST)
        sp_connection_send(connection, request->cx.lasting, request->reply);
    else
        sp_context_close(&request->cx);
    free(request);
    sp_connection_release(connection);
}

static bool run_work(sp_context *cx, void *data) {
    sp_request *request = data;
    return sp_may_continue(cx) && request->work(cx, request);
}

void sp_request_run(sp_request *request) {
    sp_context *cx = &request->cx;
    double seconds = request->server->settings.fit_seconds;
    cx->deadline = request->call->heavy ? sp_now() + seconds : 0;
    if (!sp_run(cx, run_work, request))
        sp_set_error(cx, SP_FIT_FAILED, "the work failed without giving a reason");
    if (cx->error.code == SP_TIMEOUT)
        snprintf(cx->error.message, sizeof cx->error.message,
                 "the work ran past its deadline of %g s; ask for less, or raise the server's "
                 "SPLINEPLOT_FIT_SECONDS",
                 seconds);
    if (!request->then)
        pack_reply(request);
}

void sp_request_continue(sp_request *request) {
    (request->then ? request->then : sp_request_reply)(request);
}

static void on_worker(uv_work_t *job) {
    sp_request_run(job->data);
}

static void after_worker(uv_work_t *job, int status) {
    (void)status;
    sp_request_continue(job->data);
}

void sp_request_work(sp_request *request, sp_work *work, sp_move *then) {
    request->work = work;
    request->then = then;
    request->interrupt = NULL;
    request->job.data = request;
    uv_queue_work(&request->server->loop, &request->job, on_worker, after_worker);
}

bool sp_request_waits(const sp_request *request) {
    return request->interrupt && !request->driver;
}

static bool begin(sp_context *cx, sp_request *request) {
    const sp_call *call = request->call;
    if (!sp_unpack(cx, request->message.body, &request->parameters))
        return false;
    size_t count = sp_length(request->parameters);
    if (!sp_is_list(request->parameters) || count < call->least || count > call->most)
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
    connection->holds++;
    server->requests++;
    sp_forecast_join(request);
    sp_server_review(server);
    return request;
}

static bool check_open(sp_request *request) {
    return !request->server->stopping || request->call->even_if_stopping ||
           sp_fail(&request->cx, SP_UNAVAILABLE,
                   "the server is stopping; connect again to start a new one");
}

void sp_request_start(sp_connection *connection, sp_message *message) {
    sp_request *request = new_request(connection, message);
    if (!request)
        return;
    if (!find_call(request) || !check_open(request)) {
        sp_request_reply(request);
    } else if (!request->call->work && request->bytes <= SHORT_PARAMETERS) {
        begin(&request->cx, request);
        after_beginning(request);
    } else {
        request->work = begin;
        request->then = request->call->then ? after_beginning : NULL;
        sp_schedule_add(request);
    }
}

void sp_request_refuse(sp_connection *connection, uint32_t id, sp_code code, const char *why) {
    sp_request *request = new_request(connection, &(sp_message){.kind = SP_REQUEST, .id = id});
    if (!request)
        return;
    sp_set_error(&request->cx, code, "%s", why);
    sp_request_reply(request);
}

/* From the newest, so that no request starts in the place of one that has just been cancelled. */
static sp_request *next_to_cancel(sp_connection *connection, const uint32_t *id) {
    sp_request *request;
    TAILQ_FOREACH_REVERSE(request, &connection->requests, sp_request_queue, link) {
        if (request->message.kind == SP_REQUEST && (!id || request->message.id == *id) &&
            !atomic_load(&request->cx.cancelled))
            return request;
    }
    return NULL;
}

size_t sp_cancel_requests(sp_connection *connection, const uint32_t *id) {
    size_t count = 0;
    /* An interruption may end this request and others, so the search starts afresh each time. */
    for (sp_request *request; (request = next_to_cancel(connection, id)); count++) {
        atomic_store(&request->cx.cancelled, true);
        if (request->interrupt)
            request->interrupt(request);
    }
    return count;
}

bool sp_request_file(sp_context *cx, sp_request *request, sp_bytes *file, sp_bytes *packed) {
    sp_value plot = sp_item(request->parameters, 0);
    const char *reference;
    if (sp_is_bin(plot)) {
        *file = sp_bytes_of(plot);
        return sp_splot_open(cx, *file, "the .splot file", packed);
    }
    if (!sp_is_str(plot))
        return sp_fail(cx, SP_USAGE,
                       "a plot is an id, a name or the bytes of a .splot file, not %s",
                       sp_describe(cx->pool, plot));
    return sp_read_text(cx, plot, &reference) &&
           sp_store_resolve(cx, request->server->store, reference, request->plot) &&
           sp_store_load(cx, request->server->store, request->plot, file, packed);
}

bool sp_request_plot(sp_context *cx, sp_request *request, sp_plot *plot) {
    sp_bytes file, packed;
    return sp_request_file(cx, request, &file, &packed) && sp_plot_unpack(cx, packed, plot);
}
