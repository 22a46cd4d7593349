#include "server/daemon/forecast.h"

#include "server/daemon/connection.h"
#include "server/daemon/schedule.h"

#include <stdlib.h>
#include <string.h>

struct sp_forecast {
    size_t holders;
    const sp_request *fit;     /* NULL once it has ended */
    char id[SP_ID_LENGTH + 1]; /* then that of its plot, or empty if it failed */
    atomic_bool offered;       /* the file is set, and is the loop's from now on */
    char *file;
    size_t size;
};

void sp_forecast_release(sp_forecast *forecast) {
    if (forecast && --forecast->holders == 0)
        free(forecast);
}

void sp_forecast_join(sp_request *request) {
    sp_connection *connection = request->connection;
    if (sp_same(request->message.method, "fit")) {
        sp_forecast_release(connection->forecast);
        connection->forecast = malloc(sizeof(sp_forecast));
        if (connection->forecast)
            *connection->forecast = (sp_forecast){.holders = 1, .fit = request};
    }
    request->forecast = connection->forecast;
    if (request->forecast)
        request->forecast->holders++;
}

void sp_forecast_offer(sp_request *fit, sp_parts file) {
    sp_forecast *forecast = fit->forecast;
    if (!forecast || file.size > SP_SMALL_COPY || !(forecast->file = malloc(file.size)))
        return;
    for (size_t i = 0; i < file.count; i++) {
        memcpy(forecast->file + forecast->size, file.items[i].data, file.items[i].size);
        forecast->size += file.items[i].size;
    }
    atomic_store(&forecast->offered, true);
    sp_schedule_wake(fit->server);
}

/* A file has no id of its own for the log, so the request takes the fit's. */
static sp_value take_file(sp_request *request) {
    const sp_forecast *forecast = request->forecast;
    memcpy(request->plot, forecast->fit->plot, sizeof request->plot);
    return sp_bin(sp_copy(request->cx.pool, forecast->file, forecast->size, 1), forecast->size);
}

static void hand_over(sp_request *request) {
    sp_context *cx = &request->cx;
    const sp_forecast *forecast = request->forecast;
    sp_value *plot = sp_list_items(request->parameters);
    request->interrupt = NULL;
    if (sp_may_continue(cx) && (!forecast || (!forecast->fit && !forecast->id[0])))
        sp_set_error(cx, SP_NOT_FOUND,
                     "nil stands for the plot of this connection's last fit, and %s",
                     forecast ? "that failed" : "it has sent none");
    else if (cx->error.code == SP_OK)
        *plot = forecast->fit ? take_file(request) : sp_str(forecast->id);
    request->resume(request);
}

void sp_forecast_await(sp_request *request, sp_move *then) {
    const sp_forecast *forecast = request->forecast;
    request->resume = then;
    request->interrupt = hand_over;
    if (!forecast || !forecast->fit || atomic_load(&forecast->offered) ||
        !sp_may_continue(&request->cx))
        hand_over(request);
}

static sp_request *next_waiting(const sp_request *fit) {
    sp_request *request;
    TAILQ_FOREACH(request, &fit->connection->requests, link) {
        if (request->forecast == fit->forecast && request->interrupt == hand_over)
            return request;
    }
    return NULL;
}

/* Resuming one request may end it and others, so the search starts afresh each time. */
static void resume_waiting(const sp_request *fit) {
    for (sp_request *request; (request = next_waiting(fit));)
        hand_over(request);
}

void sp_forecast_deliver(const sp_request *fit) {
    if (fit->forecast && fit->forecast->fit == fit && atomic_load(&fit->forecast->offered))
        resume_waiting(fit);
}

void sp_forecast_leave(sp_request *request) {
    sp_forecast *forecast = request->forecast;
    if (forecast && forecast->fit == request) {
        forecast->fit = NULL;
        free(forecast->file);
        if (request->cx.error.code == SP_OK)
            memcpy(forecast->id, request->plot, sizeof forecast->id);
        resume_waiting(request);
    }
    sp_forecast_release(forecast);
}
