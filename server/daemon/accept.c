#include "server/daemon/accept.h"

#include "protocol/rpc/address.h"
#include "server/daemon/connection.h"
#include "server/daemon/dispatch.h"
#include "server/daemon/log.h"

#include <errno.h>
#include <sys/socket.h>
#include <unistd.h>

/* TCP connections that have yet to show the token. Past this many the oldest is dropped, so that
 * they can shut nobody out. */
enum {
    MOST_STRANGERS = 64
};

/* A new socket always has room for one short message. */
static void turn_away(sp_server *server, int socket, sp_code code, const char *why) {
    sp_context cx;
    sp_log(server->log, "a client was turned away: %s", why);
    if (sp_context_open(&cx, 0)) {
        sp_buffer reply = {.pool = cx.pool};
        sp_set_error(&cx, code, "%s", why);
        sp_pack_failure(&reply, 0, &cx.error);
        send(socket, reply.data, reply.size, MSG_NOSIGNAL);
        sp_context_close(&cx);
    }
    close(socket);
}

static void admit(sp_server *server, int socket, bool remote) {
    size_t clients = 0, strangers = 0;
    sp_connection *connection, *oldest_stranger = NULL;
    TAILQ_FOREACH(connection, &server->connections, link) {
        if (!sp_connection_is_open(connection))
            continue;
        clients += connection->trusted;
        if (!connection->trusted && strangers++ == 0)
            oldest_stranger = connection;
    }
    if (!remote && !sp_peer_is_self(socket)) {
        turn_away(server, socket, SP_DENIED, "this server is another user's; start your own");
    } else if ((double)clients >= server->settings.connections) {
        turn_away(server, socket, SP_LIMIT,
                  "the server has all the connections that it may; close some, or raise its "
                  "SPLINEPLOT_CONNECTIONS");
    } else {
        if (remote && strangers >= MOST_STRANGERS)
            sp_connection_close(oldest_stranger);
        (remote ? sp_tune_tcp : sp_widen_socket)(socket);
        sp_connection_open(server, socket, remote, &sp_client_events);
    }
}

static void on_knock(uv_poll_t *acceptor, int status, int events) {
    (void)status;
    (void)events;
    sp_server *server = acceptor->data;
    bool remote = acceptor == &server->acceptors[1];
    int socket = accept4(remote ? server->listener.tcp : server->listener.socket, NULL, NULL,
                         SOCK_CLOEXEC | SOCK_NONBLOCK);
    if (socket >= 0)
        admit(server, socket, remote);
    else if (errno == EMFILE || errno == ENFILE || errno == ENOMEM || errno == ENOBUFS)
        uv_poll_stop(acceptor);
}

int sp_accept_open(sp_server *server) {
    const int sockets[SP_COUNT(server->acceptors)] = {server->listener.socket,
                                                      server->listener.tcp};
    int status = 0;
    for (size_t i = 0; i < SP_COUNT(sockets) && sockets[i] >= 0 && status == 0; i++) {
        uv_poll_t *acceptor = &server->acceptors[i];
        if (!acceptor->data)
            status = uv_poll_init(&server->loop, acceptor, sockets[i]);
        if (status == 0 && !uv_is_active((uv_handle_t *)acceptor)) {
            acceptor->data = server;
            status = uv_poll_start(acceptor, UV_READABLE, on_knock);
        }
    }
    return status;
}

void sp_accept_close(sp_server *server) {
    for (size_t i = 0; i < SP_COUNT(server->acceptors); i++)
        if (server->acceptors[i].data)
            uv_close((uv_handle_t *)&server->acceptors[i], NULL);
    sp_listener_close(&server->listener);
}
