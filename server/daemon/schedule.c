#include "server/daemon/schedule.h"

#include "server/daemon/connection.h"
#include "server/daemon/worker.h"

#include <errno.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/resource.h>
#include <unistd.h>

enum {
    /* A connection with no more requests than this is served however full the server is. */
    ALWAYS_ADMITTED = 16,
    THREADS_PER_SLOT = 4,
    LONG_FIT_NICENESS = 10
};
static const double LONG_FIT_SECONDS = 0.25;

/* More than the cores of a small machine, since a fit ends by waiting for the disk. */
static size_t fit_slots(const sp_server *server) {
    return SP_MAX(server->cores, 4);
}

static void start_running(sp_request *request) {
    sp_request_enter(request, SP_REQUEST_WORKING);
    request->connection->running[sp_request_lane(request)]++;
    request->began = sp_now();
}

/* The request that the connection would run next in a lane, or NULL. */
static sp_request *next_of(const sp_connection *connection, sp_lane lane) {
    size_t most = fit_slots(connection->server) * (lane == SP_LIGHT ? 2 : 1);
    return connection->running[lane] < most && !sp_connection_has_backpressure(connection)
               ? TAILQ_FIRST(&connection->waiting[lane])
               : NULL;
}

/* The request, and even the server, may be gone as soon as the flag is set. */
static void report_end(sp_request *request) {
    int event = request->server->fit_event;
    atomic_store(&request->thread_ended, true);
    eventfd_write(event, 1);
}

static void run_fit(void *data) {
    sp_request *request = data;
    atomic_store(&request->thread_id, gettid());
    sp_request_run(request);
    report_end(request);
}

static void start_thread(sp_request *request) {
    sp_server *server = request->server;
    TAILQ_INSERT_TAIL(&server->fitting, request, queue);
    request->worker = server->spare_worker;
    server->spare_worker = NULL;
    int status = request->worker ? 0 : sp_worker_start(&request->worker);
    if (status == 0) {
        sp_worker_run(request->worker, run_fit, request);
        return;
    }
    sp_set_error(&request->cx, SP_LIMIT, "the server cannot start a thread: %s", strerror(status));
    report_end(request);
}

/* One thread is kept, since starting one takes as long as a small fit. A thread that has dropped in
 * priority cannot rise again. */
static void release_thread(sp_request *request) {
    if (!request->demoted && !request->server->spare_worker)
        request->server->spare_worker = request->worker;
    else
        sp_worker_dismiss(request->worker);
}

static bool has_fit_slot(const sp_server *server) {
    size_t all = 0, fresh = 0;
    const sp_request *request;
    TAILQ_FOREACH(request, &server->fitting, queue) {
        all++;
        fresh += !request->demoted;
    }
    return fresh < fit_slots(server) && all < THREADS_PER_SLOT * fit_slots(server);
}

static bool goes_before(const sp_request *a, const sp_request *b) {
    size_t first = a->connection->running[SP_HEAVY], second = b->connection->running[SP_HEAVY];
    return first != second ? first < second : a->arrived < b->arrived;
}

static void start_fits(sp_server *server) {
    while (has_fit_slot(server)) {
        sp_request *chosen = NULL;
        const sp_connection *connection;
        TAILQ_FOREACH(connection, &server->connections, link) {
            sp_request *next = next_of(connection, SP_HEAVY);
            chosen = next && (!chosen || goes_before(next, chosen)) ? next : chosen;
        }
        if (!chosen)
            return;
        start_running(chosen);
        start_thread(chosen);
    }
}

void sp_schedule_advance(sp_server *server) {
    const sp_connection *connection;
    TAILQ_FOREACH(connection, &server->connections, link) {
        for (sp_request *request; (request = next_of(connection, SP_LIGHT));) {
            start_running(request);
            sp_request_work(request, request->work, request->next);
        }
    }
    start_fits(server);
}

static sp_request *ended_fit(const sp_server *server) {
    sp_request *request;
    TAILQ_FOREACH(request, &server->fitting, queue) {
        if (atomic_load(&request->thread_ended))
            return request;
    }
    return NULL;
}

static void on_fit_news(uv_poll_t *handle, int status, int events) {
    (void)status;
    (void)events;
    sp_server *server = handle->data;
    eventfd_read(server->fit_event, &(eventfd_t){0});
    for (sp_request *request; (request = ended_fit(server));) {
        TAILQ_REMOVE(&server->fitting, request, queue);
        release_thread(request);
        sp_request_enter(request, SP_REQUEST_READY);
    }
}

/* The descriptor is never closed: a thread may still be about to write to it when the loop ends. */
int sp_schedule_open(sp_server *server) {
    server->fit_event = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    int status = server->fit_event < 0
                     ? uv_translate_sys_error(errno)
                     : uv_poll_init(&server->loop, &server->fit_news, server->fit_event);
    server->fit_news.data = server;
    return status < 0 ? status : uv_poll_start(&server->fit_news, UV_READABLE, on_fit_news);
}

void sp_schedule_add(sp_request *request, sp_work *work, sp_move *then) {
    sp_connection *connection = request->connection;
    sp_server *server = request->server;
    if (connection->request_count > ALWAYS_ADMITTED &&
        ((double)server->requests > server->settings.queue ||
         atomic_load(&server->memory.used) > server->memory.limit)) {
        sp_set_error(&request->cx, SP_LIMIT,
                     "the server has too much work queued; wait for replies before sending more");
        sp_request_reply(request);
        return;
    }
    request->work = work;
    sp_request_await(request, SP_REQUEST_QUEUED, then);
}

void sp_schedule_inspect(sp_server *server) {
    sp_request *request;
    TAILQ_FOREACH(request, &server->fitting, queue) {
        int thread = atomic_load(&request->thread_id);
        if (request->demoted || !thread || atomic_load(&request->thread_ended) ||
            sp_now() - request->began < LONG_FIT_SECONDS)
            continue;
        request->demoted = true;
        setpriority(PRIO_PROCESS, (id_t)thread, getpriority(PRIO_PROCESS, 0) + LONG_FIT_NICENESS);
    }
}
