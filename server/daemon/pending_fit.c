#include "server/daemon/pending_fit.h"

#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>

struct sp_pending_fit {
    size_t holders;
    const sp_request *fit;     /* NULL once it has ended */
    char id[SP_ID_LENGTH + 1]; /* then that of its plot, or empty if it failed */
    atomic_bool offered;       /* the file is set, and is the loop's from now on */
    char *file;
    size_t size;
};

void sp_pending_fit_release(sp_pending_fit *pending) {
    if (pending && --pending->holders == 0)
        free(pending);
}

void sp_pending_fit_join(sp_request *request) {
    sp_connection *connection = request->connection;
    if (sp_same(request->message.method, "fit")) {
        sp_pending_fit_release(connection->pending);
        connection->pending = malloc(sizeof(sp_pending_fit));
        if (connection->pending)
            *connection->pending = (sp_pending_fit){.holders = 1, .fit = request};
    }
    request->pending = connection->pending;
    if (request->pending)
        request->pending->holders++;
}

void sp_pending_fit_offer(sp_request *fit, sp_parts file) {
    sp_pending_fit *pending = fit->pending;
    if (!pending || file.size > SP_SMALL_COPY || !(pending->file = malloc(file.size)))
        return;
    for (size_t i = 0; i < file.count; i++) {
        memcpy(pending->file + pending->size, file.items[i].data, file.items[i].size);
        pending->size += file.items[i].size;
    }
    atomic_store(&pending->offered, true);
    eventfd_write(fit->server->fit_event, 1);
}

/* A file has no id of its own for the log, so the request takes the fit's. */
static sp_value take_file(sp_request *request) {
    const sp_pending_fit *pending = request->pending;
    memcpy(request->plot, pending->fit->plot, sizeof request->plot);
    return sp_bin(sp_copy(request->cx.pool, pending->file, pending->size, 1), pending->size);
}

static void hand_over(sp_request *request) {
    sp_context *cx = &request->cx;
    const sp_pending_fit *pending = request->pending;
    sp_value *plot = sp_list_items(request->parameters);
    bool wanted = sp_may_continue(cx) && cx->error.code == SP_OK;
    if (wanted && (!pending || (!pending->fit && !pending->id[0])))
        sp_set_error(cx, SP_NOT_FOUND,
                     "nil stands for the plot of this connection's last fit, and %s",
                     pending ? "that failed" : "it has sent none");
    else if (wanted)
        *plot = pending->fit ? take_file(request) : sp_str(pending->id);
    sp_request_enter(request, SP_REQUEST_READY);
}

void sp_pending_fit_await(sp_request *request, sp_move *then) {
    sp_request_await(request, SP_REQUEST_AWAITING_FIT, then);
}

void sp_pending_fit_deliver(sp_server *server) {
    for (sp_request *request = TAILQ_FIRST(&server->awaiting_fit), *next; request; request = next) {
        const sp_pending_fit *pending = request->pending;
        next = TAILQ_NEXT(request, queue);
        if (!pending || !pending->fit || atomic_load(&pending->offered))
            hand_over(request);
    }
}

void sp_pending_fit_leave(sp_request *request) {
    sp_pending_fit *pending = request->pending;
    if (pending && pending->fit == request) {
        pending->fit = NULL;
        free(pending->file);
        if (request->cx.error.code == SP_OK)
            memcpy(pending->id, request->plot, sizeof pending->id);
    }
    sp_pending_fit_release(pending);
}
