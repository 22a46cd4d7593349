#include "client/lib/connect.h"

#include "client/lib/launch.h"
#include "protocol/base/file.h"
#include "protocol/rpc/address.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
    CONNECT_SECONDS = 20
};

/* A call that a healthy server answers at once, whatever else it is doing. */
static bool ask(sp_context *cx, sp_stream *stream, const char *method, sp_value parameters,
                sp_value *result) {
    sp_message reply;
    double deadline = sp_now() + CONNECT_SECONDS;
    if (!sp_stream_request(cx, stream, method, parameters))
        return false;
    for (bool arrived; sp_may_continue(cx) && sp_stream_poll(cx, stream, 100, &reply, &arrived);) {
        if (arrived && sp_message_answers(&reply, stream->last_id))
            return sp_response_result(cx, &reply, SP_PROTOCOL, result);
        int pid = sp_peer_pid(stream->socket);
        if (sp_now() > deadline)
            return sp_fail(cx, SP_TIMEOUT, "the server%s does not answer; end it and try again",
                           pid > 0 ? sp_format(cx->pool, " (process %d)", pid) : "");
    }
    return false;
}

/* -1 with errno set. */
static int connect_by_tcp(const struct addrinfo *address) {
    int descriptor = socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (descriptor < 0)
        return -1;
    struct timeval patience = {.tv_sec = CONNECT_SECONDS}, endless = {0};
    setsockopt(descriptor, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
    if (connect(descriptor, address->ai_addr, address->ai_addrlen) != 0) {
        int cause = errno == EINPROGRESS ? ETIMEDOUT : errno;
        close(descriptor);
        errno = cause;
        return -1;
    }
    setsockopt(descriptor, SOL_SOCKET, SO_SNDTIMEO, &endless, sizeof endless);
    sp_tune_tcp(descriptor);
    return descriptor;
}

static bool connect_remotely(sp_context *cx, sp_stream *stream, const char *server) {
    const char *token = sp_environment("SPLINEPLOT_TOKEN");
    const struct addrinfo *address;
    sp_value welcome;
    if (!token)
        return sp_fail(cx, SP_USAGE,
                       "SPLINEPLOT_SERVER is set, so set SPLINEPLOT_TOKEN to that server's token");
    if (!sp_tcp_addresses(cx, server, &address))
        return false;
    for (; address && stream->socket < 0; address = address->ai_next)
        stream->socket = connect_by_tcp(address);
    if (stream->socket < 0)
        return sp_fail(cx, SP_IO, "cannot connect to %s: %s; run `splineplotd --listen` there",
                       server, strerror(errno));
    return ask(cx, stream, "authenticate", SP_LIST(cx->pool, sp_str(token)), &welcome);
}

static bool connect_locally(sp_context *cx, sp_stream *stream) {
    struct sockaddr_un address;
    const char *path;
    if (!sp_socket_path(cx, &path) || !sp_socket_address(cx, path, &address))
        return false;
    stream->socket = sp_connect(&address);
    if (stream->socket >= 0 || errno == ENOENT || errno == ECONNREFUSED || errno == EINTR)
        return true;
    if (errno == EPERM)
        return sp_fail(cx, SP_DENIED,
                       "another user listens on %s; set SPLINEPLOT_SOCKET to another path", path);
    return sp_fail(cx, SP_IO, "cannot connect to %s: %s; check SPLINEPLOT_SOCKET", path,
                   strerror(errno));
}

bool sp_connect_if_running(sp_context *cx, sp_stream *stream) {
    const char *remote = sp_environment("SPLINEPLOT_SERVER");
    sp_pool *outer = sp_scratch_begin(cx);
    bool fine = remote ? connect_remotely(cx, stream, remote) : connect_locally(cx, stream);
    sp_scratch_end(cx, outer);
    if (!fine)
        sp_stream_close(stream);
    return fine;
}

static bool is_older(sp_pool *pool, sp_value hello) {
    return sp_number_of(sp_get(hello, "protocol")) < SP_PROTOCOL_VERSION ||
           strverscmp(sp_text_of(pool, sp_get(hello, "version")), SP_VERSION) < 0 ||
           sp_is_true(sp_get(hello, "outdated"));
}

/* Not one that somebody runs by hand, nor one behind a tunnel, where the peer is another process.
 */
static bool is_ours_to_replace(const sp_stream *stream, sp_value hello) {
    sp_value replaceable = sp_get(hello, "replaceable"), pid = sp_get(hello, "pid");
    return !sp_environment("SPLINEPLOT_SERVER") &&
           (sp_is_nil(replaceable) || sp_is_true(replaceable)) &&
           (sp_is_nil(pid) || sp_number_of(pid) == sp_peer_pid(stream->socket));
}

/* Fails with `unavailable` if the server is leaving, or has now been told to. */
static bool greet(sp_context *cx, sp_stream *stream, bool *replaced) {
    sp_value hello, farewell;
    if (!ask(cx, stream, "hello", sp_list(), &hello))
        return false;
    bool older = is_older(cx->pool, hello);
    if (older && !*replaced && is_ours_to_replace(stream, hello)) {
        *replaced = true;
        return ask(cx, stream, "shutdown", sp_list(), &farewell) &&
               sp_fail(cx, SP_UNAVAILABLE, "the server is being replaced");
    }
    const char *version = sp_text_of(cx->pool, sp_get(hello, "version"));
    if (sp_number_of(sp_get(hello, "protocol")) != SP_PROTOCOL_VERSION)
        return sp_fail(cx, SP_PROTOCOL,
                       "the server (release %s) speaks another protocol than this client (%s); "
                       "upgrade the older, or end the server with `splineplot stop`",
                       version, SP_VERSION);
    if (older)
        sp_warn(cx, "the server (release %s) is an older program than this one; restart it",
                version);
    return true;
}

/* A server that lost the race to another leaves at once, perhaps before the winner listens. */
bool sp_connect_to_server(sp_context *cx, sp_stream *stream) {
    double deadline = sp_now() + CONNECT_SECONDS;
    bool replaced = false;
    for (int tries = 0; sp_connect_if_running(cx, stream); tries++) {
        bool absent = stream->socket < 0;
        if (!absent && greet(cx, stream, &replaced))
            return true;
        sp_stream_close(stream);
        if (!absent && cx->error.code != SP_UNAVAILABLE)
            return false;
        if (sp_now() > deadline)
            return sp_fail(
                cx, SP_TIMEOUT,
                "a server holds the socket's lock but does not answer; end that splineplotd");
        sp_clear_error(cx);
        poll(NULL, 0, SP_MIN(2 * tries, 100));
        if (absent && !sp_launch_server(cx))
            return false;
    }
    return false;
}
