#include "server/daemon/request.h"

#include "protocol/plot/codec.h"
#include "protocol/plot/splot.h"

#include <stdio.h>

static struct sp_request_queue *queue_of(sp_request *request) {
    switch (request->state) {
    case SP_REQUEST_QUEUED:
        return &request->connection->waiting[sp_request_lane(request)];
    case SP_REQUEST_AWAITING_FIT:
        return &request->server->awaiting_fit;
    case SP_REQUEST_AWAITING_DRIVER:
        return &request->server->awaiting_driver;
    case SP_REQUEST_READY:
        return &request->server->ready;
    default:
        return NULL;
    }
}

void sp_request_enter(sp_request *request, sp_request_state state) {
    sp_connection *connection = request->connection;
    if (request->state == SP_REQUEST_QUEUED) {
        connection->waiting_count--;
        connection->waiting_bytes -= request->bytes;
    } else if (state == SP_REQUEST_QUEUED) {
        connection->waiting_count++;
        connection->waiting_bytes += request->bytes;
    }
    struct sp_request_queue *queue = queue_of(request);
    if (queue)
        TAILQ_REMOVE(queue, request, queue);
    request->state = state;
    if ((queue = queue_of(request)))
        TAILQ_INSERT_TAIL(queue, request, queue);
}

sp_request *sp_take_ready_request(sp_server *server) {
    sp_request *request = TAILQ_FIRST(&server->ready);
    if (request)
        sp_request_enter(request, SP_REQUEST_ON_LOOP);
    return request;
}

void sp_request_await(sp_request *request, sp_request_state state, sp_move *next) {
    request->next = next;
    sp_request_enter(request, sp_may_continue(&request->cx) ? state : SP_REQUEST_READY);
}

void sp_request_reply(sp_request *request) {
    request->next = NULL;
    sp_request_enter(request, SP_REQUEST_READY);
}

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
void sp_request_pack(sp_request *request) {
    sp_context *cx = &request->cx;
    if (request->reply.size)
        return;
    if (cx->error.code != SP_OK || !sp_run(cx, pack_result, request)) {
        sp_buffer reply = {.pool = cx->lasting};
        sp_pack_failure(&reply, request->message.id, &cx->error);
        request->reply = sp_buffer_bytes(&reply);
    }
    sp_pool_keep_only(cx->lasting, request->reply.data);
    sp_storage_free(&request->message.storage);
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
    if (!request->next)
        sp_request_pack(request);
}

static void on_worker(uv_work_t *job) {
    sp_request_run(job->data);
}

static void after_worker(uv_work_t *job, int status) {
    (void)status;
    sp_request_enter(job->data, SP_REQUEST_READY);
}

void sp_request_work(sp_request *request, sp_work *work, sp_move *then) {
    request->work = work;
    request->next = then;
    sp_request_enter(request, SP_REQUEST_WORKING);
    request->job.data = request;
    uv_queue_work(&request->server->loop, &request->job, on_worker, after_worker);
}

bool sp_request_waits(const sp_request *request) {
    return request->state == SP_REQUEST_QUEUED || request->state == SP_REQUEST_AWAITING_FIT ||
           request->state == SP_REQUEST_AWAITING_DRIVER;
}

/* A thread notices the flag by itself, and the supervisor ends a driver that draws for it. */
size_t sp_cancel_requests(sp_connection *connection, const uint32_t *id) {
    size_t count = 0;
    sp_request *request;
    TAILQ_FOREACH(request, &connection->requests, link) {
        if (request->message.kind != SP_REQUEST || (id && request->message.id != *id) ||
            atomic_exchange(&request->cx.cancelled, true))
            continue;
        count++;
        if (sp_request_waits(request))
            sp_request_await(request, SP_REQUEST_READY, request->next);
    }
    return count;
}

bool sp_request_file(sp_context *cx, sp_request *request, sp_value plot, sp_bytes *file,
                     sp_bytes *packed) {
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
    return sp_request_file(cx, request, sp_item(request->parameters, 0), &file, &packed) &&
           sp_plot_unpack(cx, packed, plot);
}
