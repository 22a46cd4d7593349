#include "server/daemon/request.h"

#include <math.h>

static sp_value describe(sp_pool *pool, const sp_request *job) {
    sp_value map = sp_map();
    double done = atomic_load(&job->cx.done);
    sp_map_set(pool, &map, "state", sp_str(sp_request_waits(job) ? "waiting" : "running"));
    sp_map_set(pool, &map, "seconds", sp_real(round(1000 * (sp_now() - job->arrived)) / 1000));
    sp_map_set(pool, &map, "done", done > 0 ? sp_real(done) : sp_nil());
    return map;
}

static void report(sp_request *request) {
    size_t id;
    const sp_request *job;
    if (sp_read_count(&request->cx, sp_item(request->parameters, 0), 0, UINT32_MAX, &id)) {
        TAILQ_FOREACH(job, &request->connection->requests, link) {
            if (job->message.kind == SP_REQUEST && job->message.id == id)
                request->result = describe(request->cx.pool, job);
        }
    }
    sp_request_reply(request);
}

const sp_call sp_progress_call = {.name = "progress",
                                  .parameters = "request id",
                                  .count = {1, 1},
                                  .even_if_stopping = true,
                                  .then = report};
