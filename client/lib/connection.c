#include "client/lib/connection.h"

#include "client/lib/connect.h"
#include "protocol/rpc/address.h"

#include <poll.h>
#include <sys/syscall.h>
#include <unistd.h>

enum {
    MOST_CALLS = 3,
    WATCH_MS = 100,
    EXIT_WAIT_MS = 5000
};

/* A call that waits for its answer. */
typedef struct {
    uint32_t id;
    uint32_t inquiry; /* the id of the `progress` request that is out, or 0 */
    bool watched;
    sp_progress progress;
} call;

static bool watch(sp_context *cx, sp_client *client, call *waiting) {
    if (!client->watcher)
        return true;
    waiting->watched = true;
    if (!client->watcher(client->watcher_data, &waiting->progress))
        return sp_fail(cx, SP_CANCELLED, "the request was cancelled");
    if (!waiting->inquiry)
        waiting->inquiry = sp_stream_follow_up(cx->pool, &client->stream, "progress",
                                               SP_LIST(cx->pool, sp_int(waiting->id)));
    return true;
}

static void take_progress(sp_context *cx, const sp_message *reply, call *waiting) {
    sp_value state;
    waiting->inquiry = 0;
    if (sp_response_result(cx, reply, SP_PROTOCOL, &state) && sp_is_map(state)) {
        sp_value done = sp_get(state, "done");
        waiting->progress.queued = sp_is_word(sp_get(state, "state"), "waiting");
        waiting->progress.done = sp_is_number(done) ? sp_number_of(done) : 0;
    }
    sp_clear_error(cx);
}

static void take_other_reply(sp_context *cx, sp_client *client, const sp_message *reply,
                             call *waiting) {
    sp_early_render *early = &client->early;
    if (waiting->inquiry && sp_message_answers(reply, waiting->inquiry)) {
        take_progress(cx, reply, waiting);
    } else if (early->id && sp_message_answers(reply, early->id)) {
        early->reply = *reply;
        early->answered = true;
    }
}

/* Closing alone would not cancel the work through a tunnel, which passes on only half of a close.
 */
static bool abandon(sp_context *cx, sp_client *client, uint32_t id) {
    sp_stream_notify(cx, &client->stream, "cancel", SP_LIST(cx->pool, sp_int(id)));
    sp_client_close(client);
    return false;
}

static bool await_reply(sp_context *cx, sp_client *client, call *waiting, sp_message *reply) {
    for (bool arrived; sp_stream_poll(cx, &client->stream, WATCH_MS, reply, &arrived);) {
        if (arrived && sp_message_answers(reply, waiting->id))
            return true;
        if (arrived)
            take_other_reply(cx, client, reply, waiting);
        else if (!(sp_may_continue(cx) && watch(cx, client, waiting)))
            return abandon(cx, client, waiting->id);
    }
    sp_client_close(client);
    return false;
}

static bool await_result(sp_context *cx, sp_client *client, const char *method, uint32_t id,
                         sp_value *result) {
    call waiting = {.id = id, .progress.method = method};
    sp_message reply;
    bool answered = await_reply(cx, client, &waiting, &reply);
    if (waiting.watched)
        client->watcher(client->watcher_data, NULL);
    if (answered && reply.id == 0)
        sp_client_close(client);
    return answered && sp_response_result(cx, &reply, SP_PROTOCOL, result);
}

static bool call_once(sp_context *cx, sp_client *client, const char *method, sp_value parameters,
                      sp_value *result) {
    if (!sp_stream_request(cx, &client->stream, method, parameters)) {
        sp_client_close(client);
        return false;
    }
    uint32_t id = client->stream.last_id;
    if (sp_same(method, "fit") && !sp_is_nil(client->early.options))
        client->early.id = sp_stream_follow_up(cx->pool, &client->stream, "render",
                                               SP_LIST(cx->pool, sp_nil(), client->early.options));
    return await_result(cx, client, method, id, result);
}

static bool connect_if_need_be(sp_context *cx, sp_client *client) {
    return client->stream.socket >= 0 || sp_connect_to_server(cx, &client->stream);
}

bool sp_client_call(sp_context *cx, sp_client *client, const char *method, sp_value parameters,
                    sp_value *result) {
    for (int calls = 1; connect_if_need_be(cx, client); calls++) {
        if (call_once(cx, client, method, parameters, result)) {
            sp_warn_all(cx, sp_get(*result, "warnings"));
            return true;
        }
        if (cx->error.code != SP_UNAVAILABLE)
            break;
        sp_client_close(client);
        if (calls == MOST_CALLS)
            break;
        sp_clear_error(cx);
    }
    return false;
}

bool sp_client_prepare(sp_context *cx, sp_client *client, sp_value options) {
    if (!connect_if_need_be(cx, client))
        return false;
    if (sp_is_nil(client->early.options))
        client->early.options = options;
    if (!sp_stream_notify(cx, &client->stream, "prepare", SP_LIST(cx->pool, options))) {
        sp_clear_error(cx);
        sp_client_close(client);
    }
    return true;
}

bool sp_client_render(sp_context *cx, sp_client *client, sp_value plot, sp_value options,
                      sp_value *result) {
    sp_early_render early = client->early;
    client->early = (sp_early_render){0};
    if (early.id && (early.answered ? sp_response_result(cx, &early.reply, SP_PROTOCOL, result)
                                    : await_result(cx, client, "render", early.id, result))) {
        sp_warn_all(cx, sp_get(*result, "warnings"));
        return true;
    }
    if (early.id && cx->error.code != SP_UNAVAILABLE)
        return false;
    sp_clear_error(cx);
    return sp_client_call(cx, client, "render", SP_LIST(cx->pool, plot, options), result);
}

/* The server closes its connections last of all, and its process follows within moments, unless it
 * is at the far end of a tunnel. */
static void await_exit(sp_context *cx, sp_client *client, double pid) {
    bool here = pid == sp_peer_pid(client->stream.socket);
    struct pollfd process = {.fd = here ? (int)syscall(SYS_pidfd_open, (int)pid, 0) : -1,
                             .events = POLLIN};
    sp_message ignored;
    while (sp_stream_receive(cx, &client->stream, &ignored))
        continue;
    if (process.fd >= 0) {
        poll(&process, 1, EXIT_WAIT_MS);
        close(process.fd);
    }
}

bool sp_client_stop_server(sp_context *cx, sp_client *client) {
    sp_value result;
    if (client->stream.socket < 0 && !sp_connect_if_running(cx, &client->stream))
        return false;
    if (client->stream.socket >= 0 && call_once(cx, client, "shutdown", sp_list(), &result))
        await_exit(cx, client, sp_number_of(sp_get(result, "pid")));
    if (cx->error.code == SP_UNAVAILABLE)
        sp_clear_error(cx);
    sp_client_close(client);
    return cx->error.code == SP_OK;
}

void sp_client_close(sp_client *client) {
    sp_stream_close(&client->stream);
    client->early = (sp_early_render){.options = client->early.options};
}
