/*
 * A client's connection to the server, which is started if none answers and replaced if it is
 * older than the client. Nothing here prints, exits or touches a signal's handler, and threads may
 * each use a connection of their own.
 */
#ifndef SP_CLIENT_LIB_CONNECTION_H
#define SP_CLIENT_LIB_CONNECTION_H

#include "protocol/rpc/stream.h"

/* How a call that is taking a while stands. */
typedef struct {
    const char *method;
    bool queued; /* behind other work */
    double done; /* from 0 to 1; 0 if the server cannot tell */
} sp_progress;

/* Told ten times a second how a long call stands, and with NULL that such a call has ended.
 * Returning false cancels the call. */
typedef bool sp_watcher(void *data, const sp_progress *progress);

/* A render that goes out behind a fit, without waiting for the id. */
typedef struct {
    sp_value options; /* nil if none is planned */
    uint32_t id;      /* of its request; 0 unless that has been sent on the open connection */
    bool answered;
    sp_message reply;
} sp_early_render;

/* Start with SP_NOT_CONNECTED; it connects on first use. */
typedef struct {
    sp_stream stream;
    sp_watcher *watcher; /* optional */
    void *watcher_data;
    sp_early_render early;
} sp_client;

#define SP_NOT_CONNECTED ((sp_client){.stream.socket = -1})

/* Calls a method with a list of parameters. If the server leaves before it answers, a new one is
 * started and asked again. The result is in the context's pool; its "warnings" are added to the
 * context's. Cancelling the context, or its deadline, ends the work in the server too. */
bool sp_client_call(sp_context *cx, sp_client *client, const char *method, sp_value parameters,
                    sp_value *result);

/* Says that the plot of the next fit will be rendered with these options, so that the server starts
 * the driver now. The first such render goes out with the fit, and must be the next that is made
 * with sp_client_render(), in the same context. Fails only if there is no server to be had. */
bool sp_client_prepare(sp_context *cx, sp_client *client, sp_value options);

/* As sp_client_call() of `render`. */
bool sp_client_render(sp_context *cx, sp_client *client, sp_value plot, sp_value options,
                      sp_value *result);

/* Stops the server if one is running, and waits until it has gone. */
bool sp_client_stop_server(sp_context *cx, sp_client *client);

/* Closes the connection. Closing twice is harmless. */
void sp_client_close(sp_client *client);

#endif
