#include "server/daemon/server.h"

#include "server/daemon/accept.h"
#include "server/daemon/connection.h"
#include "server/daemon/dispatch.h"
#include "server/daemon/drivers/backoff.h"
#include "server/daemon/drivers/supervisor.h"
#include "server/daemon/log.h"
#include "server/daemon/pending_fit.h"
#include "server/daemon/schedule.h"

#include <malloc.h>
#include <signal.h>
#include <stdlib.h>

/* Whatever depends on time is looked at in rounds: often while there is work, else seldom. */
enum {
    BRISK_ROUND_MS = 50,
    SLOW_ROUND_MS = 1000,
    /* The slow rounds for which freed memory is kept for further work. */
    WARM_ROUNDS = 10
};

static void tidy_store(uv_work_t *job) {
    sp_store_tidy(((sp_server *)job->data)->store);
}

static void on_round(uv_timer_t *timer) {
    sp_server *server = timer->data;
    sp_connection *connection;
    TAILQ_FOREACH(connection, &server->connections, link) {
        sp_connection_inspect(connection);
    }
    sp_schedule_inspect(server);
    sp_supervisor_inspect(server);
    sp_quota_review(&server->memory, sp_now());
    if (server->stopping)
        return;
    sp_accept_open(server);
    if (!server->tidied) {
        server->tidied = true;
        server->tidying.data = server;
        uv_queue_work(&server->loop, &server->tidying, tidy_store, NULL);
    }
    if (server->brisk && server->requests == 0) {
        server->brisk = false;
        uv_timer_start(timer, on_round, SLOW_ROUND_MS, SLOW_ROUND_MS);
    } else if (!server->brisk && ++server->idle_rounds == WARM_ROUNDS) {
        sp_quota_trim(&server->memory);
        malloc_trim(0);
    }
    if (sp_listener_lost(&server->listener)) {
        sp_log(server->log, "stopping, since %s has been removed", server->listener.path);
        server->stopping = true;
    }
}

/* The first signal lets running work finish; a second calls it off. */
static void on_signal(uv_signal_t *signal, int number) {
    sp_server *server = signal->data;
    sp_connection *connection;
    if (number == SIGCHLD) {
        sp_drivers_reap(server);
    } else if (!server->stopping) {
        server->stopping = true;
    } else {
        TAILQ_FOREACH(connection, &server->connections, link) {
            sp_connection_close(connection);
        }
    }
}

static void on_idle(uv_timer_t *timer) {
    ((sp_server *)timer->data)->stopping = true;
}

static void close_handle(uv_handle_t *handle, void *unused) {
    (void)unused;
    if (!uv_is_closing(handle))
        uv_close(handle, NULL);
}

/* Connections close last, so a client that sees its own close knows that the drivers have gone. */
static void continue_stopping(sp_server *server) {
    if (server->requests > 0)
        return;
    sp_driver *driver;
    TAILQ_FOREACH(driver, &server->drivers, link) {
        sp_driver_dismiss(driver);
    }
    if (!TAILQ_EMPTY(&server->drivers))
        return;
    sp_connection *connection;
    TAILQ_FOREACH(connection, &server->connections, link) {
        if (sp_connection_is_idle(connection))
            sp_connection_close(connection);
    }
    if (TAILQ_EMPTY(&server->connections))
        uv_walk(&server->loop, close_handle, NULL);
}

static void settle_connections(sp_server *server) {
    for (sp_connection *connection = TAILQ_FIRST(&server->connections), *next; connection;
         connection = next) {
        next = TAILQ_NEXT(connection, link);
        sp_connection_throttle(connection);
        if (sp_connection_is_idle(connection) && !connection->channel) {
            TAILQ_REMOVE(&server->connections, connection, link);
            sp_pending_fit_release(connection->pending);
            free(connection);
        } else if (sp_connection_is_idle(connection) && connection->channel->ended) {
            sp_connection_close(connection);
        }
    }
}

static void set_clocks(sp_server *server) {
    if (!server->brisk && server->requests > 0) {
        server->brisk = true;
        server->idle_rounds = 0;
        uv_timer_start(&server->round, on_round, BRISK_ROUND_MS, BRISK_ROUND_MS);
    }
    if (server->stopping || !server->idle_ms || !TAILQ_EMPTY(&server->connections))
        uv_timer_stop(&server->idle);
    else if (!uv_is_active((uv_handle_t *)&server->idle))
        uv_timer_start(&server->idle, on_idle, server->idle_ms, 0);
}

/* Before the loop sleeps: follows up all that its events have changed. */
static void settle(uv_prepare_t *handle) {
    sp_server *server = handle->data;
    size_t requests;
    do {
        if (server->stopping && server->listener.socket >= 0)
            sp_accept_close(server);
        sp_dispatch_ready(server);
        sp_pending_fit_deliver(server);
        sp_schedule_advance(server);
        sp_supervisor_dispatch(server);
        requests = server->requests;
        settle_connections(server);
    } while (!TAILQ_EMPTY(&server->ready) || server->requests > requests);
    set_clocks(server);
    if (server->stopping)
        continue_stopping(server);
}

/* Under nohup, SIGHUP stays ignored. */
static bool is_wanted(int number) {
    struct sigaction action;
    return number != SIGHUP || sigaction(number, NULL, &action) != 0 ||
           action.sa_handler != SIG_IGN;
}

static int start_handles(sp_server *server) {
    const int numbers[SP_COUNT(server->signals)] = {SIGTERM, SIGINT, SIGHUP, SIGCHLD};
    for (size_t i = 0; i < SP_COUNT(numbers); i++) {
        uv_signal_init(&server->loop, &server->signals[i]);
        server->signals[i].data = server;
        if (is_wanted(numbers[i]))
            uv_signal_start(&server->signals[i], on_signal, numbers[i]);
    }
    uv_timer_init(&server->loop, &server->idle);
    uv_timer_init(&server->loop, &server->round);
    uv_prepare_init(&server->loop, &server->settling);
    server->idle.data = server->round.data = server->settling.data = server;
    uv_prepare_start(&server->settling, settle);
    uv_timer_start(&server->round, on_round, SLOW_ROUND_MS, SLOW_ROUND_MS);
    int status = sp_schedule_open(server);
    return status < 0 ? status : sp_accept_open(server);
}

bool sp_server_run(sp_context *cx, sp_server *server) {
    TAILQ_INIT(&server->connections);
    TAILQ_INIT(&server->drivers);
    TAILQ_INIT(&server->fitting);
    TAILQ_INIT(&server->awaiting_fit);
    TAILQ_INIT(&server->awaiting_driver);
    TAILQ_INIT(&server->ready);
    server->memory = SP_QUOTA(sp_megabytes(server->settings.memory_mb));
    server->started = sp_now();
    int status = uv_loop_init(&server->loop);
    if (status == 0) {
        status = start_handles(server);
        server->stopping = status < 0;
        uv_run(&server->loop, UV_RUN_DEFAULT);
        uv_loop_close(&server->loop);
        sp_backoff_forget(server);
        sp_quota_trim(&server->memory);
    }
    return status == 0 || sp_fail(cx, SP_UNAVAILABLE, "cannot serve: %s", uv_strerror(status));
}
