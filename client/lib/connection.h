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

/* Start with SP_NOT_CONNECTED; it connects on first use. */
typedef struct {
    sp_stream stream;
    sp_watcher *watcher; /* optional */
    void *watcher_data;
} sp_client;

#define SP_NOT_CONNECTED ((sp_client){.stream.socket = -1})

/* Calls a method with a list of parameters. If the server leaves before it answers, a new one is
 * started and asked again. The result is in the context's pool; its "warnings" are added to the
 * context's. Cancelling the context, or its deadline, ends the work in the server too. */
bool sp_client_call(sp_context *cx, sp_client *client, const char *method, sp_value parameters,
                    sp_value *result);

/* Has the server start the driver for these render options, without waiting for that. Fails only
 * if there is no server to be had. */
bool sp_client_prepare(sp_context *cx, sp_client *client, sp_value options);

/* Stops the server if one is running, and waits until it has gone. */
bool sp_client_stop_server(sp_context *cx, sp_client *client);

/* Closes the connection. Closing twice is harmless. */
void sp_client_close(sp_client *client);

#endif
