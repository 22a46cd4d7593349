/* The server's and its connections' state. Only the loop's thread touches it, except for the store,
 * the quota and the counters, and what never changes. */
#ifndef SP_SERVER_DAEMON_STATE_H
#define SP_SERVER_DAEMON_STATE_H

#include "protocol/rpc/channel.h"
#include "server/daemon/listener.h"
#include "server/daemon/settings.h"
#include "server/store/store.h"

#include <sys/queue.h>
#include <uv.h>

typedef struct sp_connection sp_connection;
typedef struct sp_request sp_request;
typedef struct sp_driver sp_driver;
typedef struct sp_pending_fit sp_pending_fit;
typedef struct sp_backoff sp_backoff;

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
    uv_poll_t acceptors[2]; /* of the Unix socket and of TCP */
    uv_signal_t signals[4];
    uv_timer_t idle, round;
    uv_prepare_t settling;
    uv_work_t tidying;
    double started;
    bool stopping; /* no more clients or work are taken; the loop ends once all is done */
    bool brisk, tidied;
    size_t idle_rounds;

    TAILQ_HEAD(, sp_connection) connections;
    TAILQ_HEAD(, sp_driver) drivers;
    SLIST_HEAD(, sp_backoff) backoffs;
    struct sp_request_queue fitting; /* each on a thread of its own */
    struct sp_request_queue awaiting_fit, awaiting_driver, ready;
    uv_poll_t fit_news;
    int fit_event;
    struct sp_worker *spare_worker; /* waits for the next fit, or NULL */
    size_t clients;                 /* since the start */
    size_t requests;                /* that have no reply yet */
    sp_quota memory;
    atomic_size_t fits, renders;
} sp_server;

/* The kinds of request that wait apart, so that neither holds up the other. */
typedef enum {
    SP_LIGHT,
    SP_HEAVY,
    SP_LANES
} sp_lane;

/* A client's connection. It lives until its socket has closed and its last request has ended. */
struct sp_connection {
    TAILQ_ENTRY(sp_connection) link;
    sp_server *server;
    sp_channel *channel; /* NULL once closed or handed over */
    size_t number;       /* for the log */
    bool remote, trusted;

    struct sp_request_queue requests; /* all that have no reply yet */
    size_t request_count;
    struct sp_request_queue waiting[SP_LANES];
    size_t running[SP_LANES];
    size_t waiting_count, waiting_bytes;
    sp_pending_fit *pending; /* of its latest fit, or NULL */
    size_t unsent;           /* the memory that its unwritten replies take */

    uint64_t moved; /* the bytes that had crossed the socket at `moved_at` */
    double moved_at;
};

#endif
