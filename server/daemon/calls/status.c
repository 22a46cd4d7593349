#include "protocol/version.h"
#include "server/daemon/connection.h"
#include "server/daemon/drivers/driver.h"
#include "server/store/listing.h"

#include <math.h>
#include <unistd.h>

enum {
    MOST_JOBS_LISTED = 100
};

static sp_value seconds_since(double then) {
    return sp_real(round(1000 * (sp_now() - then)) / 1000);
}

static sp_value running_drivers(sp_pool *pool, const sp_server *server) {
    sp_value list = sp_list();
    const sp_driver *driver;
    TAILQ_FOREACH(driver, &server->drivers, link) {
        if (driver->ending)
            continue;
        sp_value entry = sp_map();
        sp_map_set(pool, &entry, "name", sp_str(driver->name));
        sp_map_set(pool, &entry, "pid", sp_int(driver->pid));
        sp_map_set(pool, &entry, "busy", sp_bool(driver->holder != NULL));
        sp_list_add(pool, &list, entry);
    }
    return list;
}

static sp_value describe_job(sp_pool *pool, const sp_request *job) {
    sp_value entry = sp_map();
    sp_map_set(pool, &entry, "method", sp_str(job->call->name));
    sp_map_set(pool, &entry, "client", sp_count(job->connection->number));
    sp_map_set(pool, &entry, "seconds", seconds_since(job->began));
    return entry;
}

static void add_work(sp_pool *pool, const sp_request *asking, sp_value *result) {
    sp_value jobs = sp_list();
    size_t connections = 0, queued = 0;
    const sp_connection *connection;
    const sp_request *job;
    TAILQ_FOREACH(connection, &asking->server->connections, link) {
        connections += sp_connection_is_open(connection);
        TAILQ_FOREACH(job, &connection->requests, link) {
            if (sp_request_waits(job))
                queued++;
            else if (job != asking && job->began > 0 && sp_length(jobs) < MOST_JOBS_LISTED)
                sp_list_add(pool, &jobs, describe_job(pool, job));
        }
    }
    sp_map_set(pool, result, "connections", sp_count(connections));
    sp_map_set(pool, result, "queued", sp_count(queued));
    sp_map_set(pool, result, "jobs", jobs);
}

/* A store that cannot be read is left out, so that the rest can still be seen. */
static bool measure_store(sp_context *cx, sp_request *request) {
    const sp_server *server = request->server;
    sp_value *result = &request->result;
    sp_listing listing;
    sp_map_set(cx->pool, result, "pid", sp_int(getpid()));
    sp_map_set(cx->pool, result, "version", sp_str(SP_VERSION));
    sp_map_set(cx->pool, result, "uptime", seconds_since(server->started));
    sp_map_set(cx->pool, result, "socket", sp_str(server->listener.path));
    if (server->listener.tcp_address)
        sp_map_set(cx->pool, result, "tcp", sp_str(server->listener.tcp_address));
    sp_map_set(cx->pool, result, "store", sp_str(server->store->directory));
    if (sp_store_list(cx, server->store, &listing)) {
        size_t bytes = 0;
        for (size_t i = 0; i < listing.count; i++)
            bytes += listing.plots[i].bytes;
        sp_map_set(cx->pool, result, "store_plots", sp_count(listing.count));
        sp_map_set(cx->pool, result, "store_bytes", sp_count(bytes));
    }
    sp_clear_error(cx);
    return true;
}

static void report(sp_request *request) {
    sp_pool *pool = request->cx.pool;
    sp_server *server = request->server;
    sp_value *result = &request->result;
    sp_map_set(pool, result, "fits", sp_count(atomic_load(&server->fits)));
    sp_map_set(pool, result, "renders", sp_count(atomic_load(&server->renders)));
    add_work(pool, request, result);
    sp_map_set(pool, result, "drivers", running_drivers(pool, server));
    sp_request_reply(request);
}

const sp_call sp_status_call = {
    .name = "status", .parameters = "", .work = measure_store, .then = report};
