/*
 * A request, from its arrival until its reply is written. It moves between the loop and the worker
 * threads in steps, and belongs to one of them at a time. Each file in calls/ defines
 * `const sp_call sp_FILE_call` and is thereby a method on the wire.
 */
#ifndef SP_SERVER_DAEMON_REQUEST_H
#define SP_SERVER_DAEMON_REQUEST_H

#include "protocol/rpc/message.h"
#include "server/daemon/state.h"

/* Copying this many bytes on the loop is quicker than handing them to a worker. */
#define SP_SMALL_COPY ((size_t)256 << 10)

/* A step on a worker thread. It may block, and of the server it may use only the store, the
 * counters and what never changes. */
typedef bool sp_work(sp_context *cx, sp_request *request);

/* A step on the loop. It must end in a reply or in another step. */
typedef void sp_move(sp_request *request);

typedef struct {
    const char *name;
    const char *parameters; /* as an error shows them */
    size_t count[2];        /* the fewest and the most */
    bool heavy;             /* its work takes one of the fit slots, and has no `then` */
    bool even_if_stopping;
    sp_work *work; /* first, if any */
    sp_move *then; /* next, if the work succeeded; without one, `result` is the reply */
} sp_call;

/* docs/architecture.md has the diagram. */
typedef enum {
    SP_REQUEST_ON_LOOP,         /* one of its steps is running there */
    SP_REQUEST_QUEUED,          /* for a thread */
    SP_REQUEST_WORKING,         /* on a thread */
    SP_REQUEST_AWAITING_FIT,    /* that its connection sent before it */
    SP_REQUEST_AWAITING_DRIVER, /* for a process to be free */
    SP_REQUEST_WITH_DRIVER,     /* until that has registered or answered */
    SP_REQUEST_READY            /* for `next`, or if that is NULL for its reply */
} sp_request_state;

struct sp_request {
    sp_context cx;
    sp_server *server;
    sp_connection *connection;
    const sp_call *call;
    sp_message message;
    sp_value parameters, result;
    void *data;                  /* the call's own, in the context's pool */
    size_t bytes;                /* of its parameters */
    double arrived, began;       /* by sp_now(); `began` is 0 until it leaves the queue */
    char plot[SP_ID_LENGTH + 1]; /* the id that it concerns, for the log; may be empty */

    sp_request_state state;
    sp_work *work;           /* while it is queued or working */
    sp_move *next;           /* the step after the present wait */
    sp_pending_fit *pending; /* of the last fit that the connection had sent; may be NULL */
    /* Its dealings with a driver; see drivers/supervisor.h. */
    const char *driver_name, *driver_path;
    sp_driver *driver;
    sp_value answer; /* has "data" */
    bool unread, preparing;

    TAILQ_ENTRY(sp_request) link, queue;
    uv_work_t job;
    sp_bytes reply; /* once it is packed, the context holds nothing else */
    /* Of a heavy one's thread; see schedule.h. */
    struct sp_worker *worker;
    atomic_int thread_id;
    atomic_bool thread_ended;
    bool demoted;
};

/* The kind of thread that its first step takes. */
static inline sp_lane sp_request_lane(const sp_request *request) {
    return request->call->heavy ? SP_HEAVY : SP_LIGHT;
}

/* Moves it from the queue of its present state to that of another. */
void sp_request_enter(sp_request *request, sp_request_state state);

/* Moves the request that has been READY longest ON_LOOP, and returns it; NULL if there is none. */
sp_request *sp_take_ready_request(sp_server *server);

/* The same for a state of waiting, after which `next` is to follow. If the request has been
 * cancelled, that follows at once, with the error. */
void sp_request_await(sp_request *request, sp_request_state state, sp_move *next);

/* Runs `work` on a worker, then `then` on the loop whether it succeeded or not. If `then` is NULL
 * the reply follows, packed on the worker. */
void sp_request_work(sp_request *request, sp_work *work, sp_move *then);

/* On a thread: runs its `work`. */
void sp_request_run(sp_request *request);

/* Packs the reply, unless a thread has. */
void sp_request_pack(sp_request *request);

/* Whether it is in a queue, for a thread, a driver or a fit. */
bool sp_request_waits(const sp_request *request);

/* Has it answered with the context's error if it has one, otherwise with `result`. */
void sp_request_reply(sp_request *request);

/* Cancels a connection's request with this id, or all if `id` is NULL. Returns how many. */
size_t sp_cancel_requests(sp_connection *connection, const uint32_t *id);

/* Loads the .splot file that a parameter names, or that it holds as a bin, and finds the
 * packed plot in it. */
bool sp_request_file(sp_context *cx, sp_request *request, sp_value plot, sp_bytes *file,
                     sp_bytes *packed);

/* The plot of the first parameter, decoded. */
bool sp_request_plot(sp_context *cx, sp_request *request, sp_plot *plot);

#endif
