#include "server/daemon/drivers/driver.h"

#include "protocol/driver/description.h"
#include "protocol/rpc/address.h"
#include "server/daemon/connection.h"
#include "server/daemon/drivers/backoff.h"
#include "server/daemon/drivers/process.h"
#include "server/daemon/log.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    /* After its socket closes a driver has this long to exit by itself, so that its own exit
     * status is the one reported. */
    LINGER_MS = 500,
    /* Few enough to decode on the loop. */
    MOST_VALUES = 1 << 14,
    LONGEST_UNASKED = 1 << 16,
    MOST_PRINTED_MB = 16
};
static const double REGISTER_SECONDS = 10;

static void resume_holder(sp_driver *driver) {
    uv_timer_stop(&driver->timer);
    sp_request_enter(driver->holder, SP_REQUEST_READY);
}

static const char *how_it_ended(sp_driver *driver) {
    sp_pool *pool = driver->cx.pool;
    if (driver->cx.error.code != SP_OK)
        return driver->cx.error.message;
    int status = driver->wait_status;
    if (WIFSIGNALED(status))
        return sp_format(pool, "was ended by signal %d (%s)", WTERMSIG(status),
                         strsignal(WTERMSIG(status)));
    return driver->spawned ? sp_format(pool, "exited with status %d", WEXITSTATUS(status))
                           : "closed its connection";
}

static void fail_holder(sp_driver *driver) {
    const char *words = sp_printout_line(driver->cx.pool, &driver->printout);
    sp_request *holder = driver->holder;
    holder->unread = driver->unread;
    if (sp_may_continue(&holder->cx)) {
        sp_set_error(&holder->cx, SP_DRIVER_FAILED,
                     "the driver %s %s%s%s%s; the next render starts a new one", driver->name,
                     how_it_ended(driver), *words ? ", saying \"" : "", words, *words ? "\"" : "");
        if (!(driver->unread && driver->kept))
            sp_backoff_note(driver->server, driver->name, true);
    }
    resume_holder(driver);
}

void sp_driver_collect(sp_driver *driver) {
    if (driver->open_handles > 0 || driver->holder)
        return;
    sp_server *server = driver->server;
    sp_log(server->log, "driver=%s pid=%d %s", driver->name, driver->pid,
           driver->dismissed && !driver->cx.error.code ? "was ended" : how_it_ended(driver));
    if (driver->output >= 0)
        close(driver->output);
    TAILQ_REMOVE(&server->drivers, driver, link);
    sp_context_close(&driver->cx);
    free(driver);
}

static void on_handle_closed(uv_handle_t *handle) {
    sp_driver *driver = handle->data;
    if (--driver->open_handles == 0 && sp_driver_is_awaited(driver))
        fail_holder(driver);
}

static void on_output(uv_poll_t *watch, int status, int events) {
    (void)status;
    (void)events;
    sp_driver *driver = watch->data;
    if (!sp_printout_read(&driver->printout, driver->output))
        uv_poll_stop(watch);
    if (driver->printout.total > (size_t)MOST_PRINTED_MB << 20) {
        sp_set_error(&driver->cx, SP_LIMIT, "printed more than %d MB", MOST_PRINTED_MB);
        sp_driver_dismiss(driver);
    }
}

/* Once both the process and its socket have ended, nothing more can be learnt of it. */
static void close_if_gone(sp_driver *driver) {
    if (driver->running || driver->channel || uv_is_closing((uv_handle_t *)&driver->timer))
        return;
    driver->ending = true;
    uv_close((uv_handle_t *)&driver->timer, on_handle_closed);
    if (driver->watch.data) {
        sp_printout_read(&driver->printout, driver->output);
        uv_close((uv_handle_t *)&driver->watch, on_handle_closed);
    }
}

void sp_driver_dismiss(sp_driver *driver) {
    driver->dismissed |= !driver->ending;
    driver->ending = true;
    if (driver->running) {
        kill(-driver->pid, SIGKILL);
        kill(driver->pid, SIGKILL);
    }
    if (driver->channel)
        sp_channel_close(driver->channel);
}

static void on_lingered(uv_timer_t *timer) {
    sp_driver_dismiss(timer->data);
}

static double seconds_allowed(const sp_driver *driver) {
    return sp_is_nil(driver->description) ? REGISTER_SECONDS
                                          : driver->server->settings.draw_seconds;
}

static void on_overdue(uv_timer_t *timer) {
    sp_driver *driver = timer->data;
    sp_set_error(&driver->cx, SP_TIMEOUT, "did not answer within %g s", seconds_allowed(driver));
    sp_driver_dismiss(driver);
}

static void await(sp_driver *driver) {
    sp_request_enter(driver->holder, SP_REQUEST_WITH_DRIVER);
    uv_timer_start(&driver->timer, on_overdue, (uint64_t)(1000 * seconds_allowed(driver)), 0);
}

/* Its children are killed first: until it is reaped, the id of its group cannot be reused. */
static bool reap(sp_driver *driver) {
    siginfo_t exited = {0};
    waitid(P_PID, (id_t)driver->pid, &exited, WEXITED | WNOHANG | WNOWAIT);
    if (exited.si_pid == 0)
        return false;
    kill(-driver->pid, SIGKILL);
    waitpid(driver->pid, &driver->wait_status, 0);
    return true;
}

void sp_drivers_reap(sp_server *server) {
    sp_driver *driver;
    TAILQ_FOREACH(driver, &server->drivers, link) {
        if (!driver->running || !reap(driver))
            continue;
        driver->running = false;
        driver->ending = true;
        uv_timer_start(&driver->timer, on_lingered, LINGER_MS, 0);
        close_if_gone(driver);
    }
}

static void free_pool(void *pool) {
    sp_pool_free(pool);
}

static bool acknowledge(sp_driver *driver, uint32_t id) {
    sp_buffer reply = {.pool = sp_pool_child(driver->cx.pool)};
    sp_pack_result_head(&reply, id);
    sp_pack(&reply, sp_bool(true));
    sp_channel_send(driver->channel, (sp_bytes[]){sp_buffer_bytes(&reply)}, 1, free_pool,
                    reply.pool);
    return true;
}

static bool accept_registration(sp_driver *driver, const sp_message *message) {
    sp_context *cx = &driver->cx;
    if (sp_read_registration(cx, message->body, &driver->description))
        return message->kind != SP_REQUEST || acknowledge(driver, message->id);
    sp_error cause = sp_take_error(cx);
    return sp_fail(cx, SP_PROTOCOL, "registered wrongly (%s)", cause.message);
}

/* An error of our shape is about the job, and passes as it is. */
static bool take_answer(sp_driver *driver, const sp_message *message) {
    sp_context *cx = &driver->holder->cx;
    sp_value *answer = &driver->holder->answer;
    if (sp_response_result(cx, message, SP_DRIVER_FAILED, answer)) {
        sp_value data = sp_get(*answer, "data");
        if (!sp_is_bin(data) && !sp_is_str(data))
            return sp_fail(&driver->cx, SP_PROTOCOL, "answered without {\"data\": bin}");
        /* An empty file would take the place of the user's last picture. */
        if (sp_bytes_of(data).size == 0)
            sp_set_error(cx, SP_DRIVER_FAILED, "the driver %s drew nothing: its data is empty",
                         driver->name);
        return true;
    }
    if (cx->error.code == SP_DRIVER_FAILED) {
        sp_error cause = sp_take_error(cx);
        sp_set_error(cx, SP_DRIVER_FAILED, "the driver %s failed: %s", driver->name, cause.message);
    }
    return true;
}

static bool accept_answer(sp_driver *driver, sp_message *message) {
    sp_storage_give(driver->holder->cx.pool, message->storage);
    message->storage = (sp_storage){0};
    if (!take_answer(driver, message))
        return false;
    driver->kept = true;
    driver->printout = (sp_printout){0};
    driver->channel->inbox.most_bytes = LONGEST_UNASKED;
    sp_backoff_note(driver->server, driver->name, false);
    return true;
}

/* An answer cannot come before the whole request has gone, whose bytes are the holder's. */
static void on_message(sp_channel *channel, sp_message *message) {
    sp_driver *driver = channel->owner;
    bool registered = !sp_is_nil(driver->description);
    bool due = sp_driver_is_awaited(driver) &&
               (registered ? message->kind == SP_RESPONSE && message->id == driver->last_id &&
                                 sp_channel_unsent(channel) == 0
                           : sp_same(message->method, "register_driver"));
    bool accepted = !due         ? sp_fail(&driver->cx, SP_PROTOCOL, "sent a message out of turn")
                    : registered ? accept_answer(driver, message)
                                 : accept_registration(driver, message);
    sp_storage_free(&message->storage);
    if (accepted)
        resume_holder(driver);
    else
        sp_driver_dismiss(driver);
}

static void on_ended(sp_channel *channel, int status) {
    sp_driver *driver = channel->owner;
    /* A Unix socket whose peer closed it with data unread reports a reset instead of its end. */
    driver->unread = status == UV_EPIPE || status == UV_ECONNRESET;
    driver->ending = true;
    if (status == UV_EPROTO) {
        sp_set_error(&driver->cx, SP_PROTOCOL, "spoke nonsense (%s)",
                     channel->inbox.scanner.refusal);
        sp_driver_dismiss(driver);
    }
    sp_channel_close(channel);
    uv_timer_start(&driver->timer, on_lingered, LINGER_MS, 0);
}

static void on_closed(sp_channel *channel) {
    sp_driver *driver = channel->owner;
    driver->unread |= channel->undelivered;
    driver->channel = NULL;
    close_if_gone(driver);
}

static const sp_channel_events events = {
    .message = on_message, .ended = on_ended, .closed = on_closed};

/* NULL, with the request's error set, if out of memory. */
static sp_driver *new_driver(sp_request *request, const char *name) {
    sp_driver *driver = calloc(1, sizeof *driver);
    if (!driver || !sp_context_open(&driver->cx, 0)) {
        free(driver);
        sp_set_error(&request->cx, SP_LIMIT, "there is not enough memory for a driver");
        return NULL;
    }
    driver->server = request->server;
    driver->name = sp_format(driver->cx.pool, "%s", name);
    uv_timer_init(&driver->server->loop, &driver->timer);
    driver->timer.data = driver;
    driver->open_handles = 1;
    driver->output = -1;
    driver->since = sp_now();
    TAILQ_INSERT_TAIL(&driver->server->drivers, driver, link);
    return driver;
}

static void take_channel(sp_driver *driver, sp_channel *channel) {
    driver->channel = channel;
    channel->owner = driver;
    channel->events = &events;
    channel->inbox.quota = &driver->server->memory;
    channel->inbox.most_bytes = LONGEST_UNASKED;
    channel->inbox.most_values = MOST_VALUES;
}

/* Returns an errno. */
static int start_process(sp_driver *driver, const char *path) {
    sp_server *server = driver->server;
    sp_process process;
    int cause = sp_process_start(path, sp_megabytes(server->settings.driver_mb), &process);
    if (cause)
        return cause;
    driver->running = true;
    driver->pid = process.pid;
    driver->output = process.output;
    if (uv_poll_init(&server->loop, &driver->watch, process.output) == 0) {
        driver->watch.data = driver;
        driver->open_handles++;
        uv_poll_start(&driver->watch, UV_READABLE, on_output);
    }
    sp_channel *channel = sp_channel_open(&server->loop, process.socket, &events, driver);
    if (!channel)
        return ENOMEM;
    take_channel(driver, channel);
    sp_channel_set_reading(channel, true);
    return 0;
}

void sp_driver_spawn(sp_request *holder) {
    sp_driver *driver = new_driver(holder, holder->driver_name);
    if (!driver) {
        sp_request_enter(holder, SP_REQUEST_READY);
        return;
    }
    driver->spawned = true;
    driver->kept = holder->preparing;
    driver->holder = holder;
    holder->driver = driver;
    await(driver);
    int cause = start_process(driver, holder->driver_path);
    if (cause) {
        sp_set_error(&driver->cx, SP_IO, "could not be started: %s", strerror(cause));
        sp_driver_dismiss(driver);
        close_if_gone(driver);
    }
}

void sp_driver_adopt(sp_request *request) {
    sp_value description = sp_item(request->parameters, 0);
    sp_driver *driver =
        new_driver(request, sp_text_of(request->cx.pool, sp_get(description, "name")));
    sp_channel *channel = driver ? sp_connection_hand_over(request->connection) : NULL;
    if (channel) {
        driver->pid = sp_peer_pid(sp_channel_socket(channel));
        take_channel(driver, channel);
        if (!accept_registration(driver, &request->message))
            sp_driver_dismiss(driver);
        sp_channel_set_reading(channel, true);
    } else if (driver) {
        close_if_gone(driver);
    }
    sp_request_reply(request);
}

void sp_driver_send(sp_driver *driver, sp_bytes plot, sp_bytes options, sp_move *then) {
    sp_request *holder = driver->holder;
    holder->next = then;
    if (driver->ending) {
        driver->unread = true;
        fail_holder(driver);
        return;
    }
    const unsigned char two_items = 0x92;
    sp_buffer head = {.pool = holder->cx.pool};
    sp_pack_request_head(&head, ++driver->last_id, "draw");
    sp_buffer_add(&head, &two_items, 1);
    await(driver);
    driver->channel->inbox.most_bytes = 0;
    sp_channel_send(driver->channel, (sp_bytes[]){sp_buffer_bytes(&head), plot, options}, 3, NULL,
                    NULL);
}
