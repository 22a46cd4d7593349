/* Accepting clients: the user's own processes by the Unix socket, and by TCP those who then show
 * the token. */
#ifndef SP_SERVER_DAEMON_ACCEPT_H
#define SP_SERVER_DAEMON_ACCEPT_H

#include "server/daemon/state.h"

/* Starts accepting clients, or starts again after descriptors ran out. Returns a libuv status. */
int sp_accept_open(sp_server *server);

/* Stops for good, and closes the listener. */
void sp_accept_close(sp_server *server);

#endif
