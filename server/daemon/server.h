/* The server's state. Only the loop's thread touches it, except for the store, the quota and the
 * counters, and what never changes. */
#ifndef SP_SERVER_DAEMON_SERVER_H
#define SP_SERVER_DAEMON_SERVER_H

#include "server/daemon/listener.h"
#include "server/daemon/settings.h"
#include "server/store/store.h"

#include <sys/queue.h>
#include <uv.h>

typedef struct sp_connection sp_connection;
typedef struct sp_request sp_request;
typedef struct sp_driver sp_driver;
typedef struct sp_forecast sp_forecast;
typedef struct sp_setback sp_setback;

TAILQ_HEAD(sp_request_queue, sp_request);

typedef struct {
    /* Set before sp_server_run(); all else is zero. */
    sp_listener listener;
    sp_settings settings;
    sp_store *store;
    sp_value driver_directories;
    size_t cores;
    uint64_t idle_ms;  /* 0: stay */
    const char *token; /* that TCP clients must show */
    int log;           /* -1 for none */
    bool replaceable;  /* started on demand, so a newer client may put another in its place */

    uv_loop_t loop;
    uv_poll_t gates[2]; /* of the Unix socket and of TCP */
    uv_signal_t signals[4];
    uv_timer_t idle, round;
    uv_work_t tidying;
    double started;
    bool stopping, brisk, tidied;
    size_t idle_rounds;

    TAILQ_HEAD(, sp_connection) connections;
    TAILQ_HEAD(, sp_driver) drivers;
    SLIST_HEAD(, sp_setback) setbacks;
    struct sp_request_queue fitting; /* each on a thread of its own */
    struct sp_request_queue awaiting_driver;
    uv_poll_t fit_news;
    int fit_event;
    struct sp_worker *spare_worker; /* waits for the next fit, or NULL */
    size_t clients;                 /* since the start */
    size_t requests;                /* that have no reply yet */
    sp_quota memory;
    atomic_size_t fits, renders;
} sp_server;

/* Serves on the listener until stopped. */
bool sp_server_run(sp_context *cx, sp_server *server);

/* Stops listening. The loop ends once running work is done and the drivers have gone. */
void sp_server_stop(sp_server *server);

/* To be called whenever a request, a connection or a driver has come or gone: sets the clocks, or
 * takes the next step of stopping. */
void sp_server_review(sp_server *server);

#endif
