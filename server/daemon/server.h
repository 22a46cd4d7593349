/*
 * The server's loop. Calls run one way, from the top of this list down:
 *
 *   server.c, accept.c     start and stop, keep time, and let clients in;
 *   dispatch.c             turns messages into requests, runs their steps, and sends the replies;
 *   calls/                 the steps of each wire method;
 *   schedule.c, pending_fit.c, drivers/   what a request waits for: a thread, a fit or a driver;
 *   connection.c, request.c   a socket, and a request's changes of state.
 *
 * Nothing calls upwards. A lower part that has news only marks a request as ready, and the loop
 * looks at all of them before it sleeps.
 */
#ifndef SP_SERVER_DAEMON_SERVER_H
#define SP_SERVER_DAEMON_SERVER_H

#include "server/daemon/state.h"

/* Serves on the listener until stopped. */
bool sp_server_run(sp_context *cx, sp_server *server);

#endif
