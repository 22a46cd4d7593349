/* A client's connection. It lives until its socket has closed and its last request has ended. */
#ifndef SP_SERVER_DAEMON_CONNECTION_H
#define SP_SERVER_DAEMON_CONNECTION_H

#include "protocol/rpc/channel.h"
#include "server/daemon/server.h"

/* The kinds of request that wait apart, so that neither holds up the other. */
typedef enum {
    SP_LIGHT,
    SP_HEAVY,
    SP_LANES
} sp_lane;

struct sp_connection {
    TAILQ_ENTRY(sp_connection) link;
    sp_server *server;
    sp_channel *channel; /* NULL once closed or handed over */
    size_t number;       /* for the log */
    bool remote, trusted;
    size_t holds; /* one for each request and each reply that is not yet written */

    struct sp_request_queue requests; /* all that have no reply yet */
    size_t request_count;
    struct sp_request_queue waiting[SP_LANES];
    size_t running[SP_LANES];
    size_t waiting_count, waiting_bytes;
    sp_forecast *forecast; /* of its latest fit, or NULL */
    size_t unsent;         /* the memory that its unwritten replies take */

    uint64_t moved; /* the bytes that had crossed the socket at `moved_at` */
    double moved_at;
};

/* Starts serving a socket. A `remote` one must begin with the token. */
void sp_connection_open(sp_server *server, int socket, bool remote);

/* Whether the socket is neither closed nor closing. */
bool sp_connection_is_open(const sp_connection *connection);

/* Writes a reply that lies in `pool`, and frees the pool. */
void sp_connection_send(sp_connection *connection, sp_pool *pool, sp_bytes reply);

/* Whether so many replies lie unread that no more work is started for the client. */
bool sp_connection_is_clogged(const sp_connection *connection);

/* Lets go of a hold, and goes on with what that makes room for. May free the connection. */
void sp_connection_release(sp_connection *connection);

/* Closes the connection if its client has gone or has stalled for too long. */
void sp_connection_inspect(sp_connection *connection);

/* Closes the socket and cancels the requests that wait for a reply on it. */
void sp_connection_close(sp_connection *connection);

/* Gives up the channel, for a client that turns out to be a driver; NULL if it has closed. Call
 * from one of its requests. */
sp_channel *sp_connection_hand_over(sp_connection *connection);

#endif
