#include "server/daemon/connection.h"

#include "server/daemon/log.h"

#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

/* Past any of these a client is not read, until its requests have ended or it has read. */
enum {
    MOST_REQUESTS = 1024,
    MOST_WAITING_BYTES = 32 << 20,
    MOST_UNSENT = 8 << 20
};

enum {
    REPLY_OVERHEAD = 512,
    LONGEST_GREETING = 1024
};

/* The time for showing the token, and that which a stopping server gives a client to read on. */
static const double GREETING_SECONDS = 5, PARTING_SECONDS = 2;

bool sp_connection_is_open(const sp_connection *connection) {
    return connection->channel && sp_channel_socket(connection->channel) >= 0;
}

bool sp_connection_has_backpressure(const sp_connection *connection) {
    return connection->unsent >= MOST_UNSENT;
}

/* One waiting request may be of any size, so that its client can still cancel it. */
static bool has_room(const sp_connection *connection) {
    return connection->request_count < MOST_REQUESTS &&
           !sp_connection_has_backpressure(connection) &&
           (connection->waiting_count < 2 || connection->waiting_bytes < MOST_WAITING_BYTES);
}

bool sp_connection_is_idle(const sp_connection *connection) {
    return connection->request_count == 0 && connection->unsent == 0;
}

void sp_connection_throttle(sp_connection *connection) {
    if (connection->channel)
        sp_channel_set_reading(connection->channel, has_room(connection));
}

typedef struct {
    sp_connection *connection;
    sp_pool *pool;
    size_t weight;
} sending;

static void on_sent(void *data) {
    sending sent = *(sending *)data;
    sp_pool_free(sent.pool);
    sent.connection->unsent -= sent.weight;
}

void sp_connection_send(sp_connection *connection, sp_pool *pool, sp_bytes reply) {
    if (!connection->channel) {
        sp_pool_free(pool);
        return;
    }
    sending *sent = SP_NEW(pool, sending, 1);
    *sent = (sending){connection, pool, reply.size + REPLY_OVERHEAD};
    connection->unsent += sent->weight;
    sp_channel_send(connection->channel, &reply, 1, on_sent, sent);
}

bool sp_connection_has_hung_up(const sp_connection *connection) {
    return poll(&(struct pollfd){.fd = sp_channel_socket(connection->channel)}, 1, 0) > 0;
}

void sp_connection_open(sp_server *server, int socket, bool remote,
                        const sp_channel_events *events) {
    sp_connection *connection = malloc(sizeof *connection);
    if (!connection) {
        close(socket);
        return;
    }
    sp_channel *channel = sp_channel_open(&server->loop, socket, events, connection);
    if (!channel) {
        free(connection);
        return;
    }
    *connection = (sp_connection){.server = server,
                                  .channel = channel,
                                  .number = ++server->clients,
                                  .remote = remote,
                                  .trusted = !remote,
                                  .moved_at = sp_now()};
    TAILQ_INIT(&connection->requests);
    for (size_t lane = 0; lane < SP_LANES; lane++)
        TAILQ_INIT(&connection->waiting[lane]);
    TAILQ_INSERT_TAIL(&server->connections, connection, link);
    channel->inbox.quota = &server->memory;
    channel->inbox.most_bytes = channel->inbox.most_values = remote ? LONGEST_GREETING : 0;
    sp_channel_set_reading(channel, true);
}

/* For how long the client has owed the rest of a message, or the reading of a reply. */
static double seconds_stalled(sp_connection *connection) {
    const sp_channel *channel = connection->channel;
    size_t unsent = sp_channel_unsent(channel);
    uint64_t moved = channel->received + channel->queued - unsent;
    bool owes = unsent > 0 || (channel->reading && channel->inbox.end > channel->inbox.start);
    if (connection->trusted && (!owes || moved != connection->moved))
        connection->moved_at = sp_now();
    connection->moved = moved;
    return sp_now() - connection->moved_at;
}

void sp_connection_inspect(sp_connection *connection) {
    const sp_server *server = connection->server;
    if (!sp_connection_is_open(connection))
        return;
    double patience = server->settings.stall_seconds;
    if (!connection->trusted || server->stopping)
        patience = SP_MIN(patience, connection->trusted ? PARTING_SECONDS : GREETING_SECONDS);
    bool stalled = seconds_stalled(connection) > patience;
    if (stalled)
        sp_log(server->log, "client=%zu was dropped after stalling for %g s", connection->number,
               patience);
    if (stalled || (!connection->channel->reading && sp_connection_has_hung_up(connection)))
        sp_connection_close(connection);
}

void sp_connection_close(sp_connection *connection) {
    if (connection->channel)
        sp_channel_close(connection->channel);
}

sp_channel *sp_connection_hand_over(sp_connection *connection) {
    sp_channel *channel = connection->channel;
    if (!sp_connection_is_open(connection) || channel->ended)
        return NULL;
    connection->channel = NULL;
    return channel;
}
