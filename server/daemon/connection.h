/* A client's socket: its backpressure, its stalls and its end. */
#ifndef SP_SERVER_DAEMON_CONNECTION_H
#define SP_SERVER_DAEMON_CONNECTION_H

#include "server/daemon/state.h"

/* Adds a connection whose messages go to `events`. A `remote` one must begin with the token. */
void sp_connection_open(sp_server *server, int socket, bool remote,
                        const sp_channel_events *events);

/* Whether the socket is neither closed nor closing. */
bool sp_connection_is_open(const sp_connection *connection);

/* Writes a reply that lies in `pool`, and frees the pool. */
void sp_connection_send(sp_connection *connection, sp_pool *pool, sp_bytes reply);

/* Whether so many replies lie unread that no more work is started for the client. */
bool sp_connection_has_backpressure(const sp_connection *connection);

/* Whether it has no request and no unwritten reply. */
bool sp_connection_is_idle(const sp_connection *connection);

/* Reads it if it has room for more requests, and else does not. Messages may arrive meanwhile. */
void sp_connection_throttle(sp_connection *connection);

/* Whether the client has closed both halves of its socket. */
bool sp_connection_has_hung_up(const sp_connection *connection);

/* Closes the connection if its client has gone or has stalled for too long. */
void sp_connection_inspect(sp_connection *connection);

/* Closes the socket and cancels the requests that wait for a reply on it. */
void sp_connection_close(sp_connection *connection);

/* Gives up the channel, for a client that turns out to be a driver; NULL if it has closed. Call
 * from one of its requests. */
sp_channel *sp_connection_hand_over(sp_connection *connection);

#endif
