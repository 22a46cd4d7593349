/* splineplotd: the command line, and leaving the terminal. */
#include "protocol/base/file.h"
#include "protocol/base/number.h"
#include "protocol/driver/catalogue.h"
#include "protocol/version.h"
#include "server/daemon/log.h"
#include "server/daemon/server.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
    DEFAULT_IDLE_SECONDS = 600,
    THREADS_BESIDE_CORES = 4,
    SHORTEST_TOKEN = 16,
    LONGEST_TOKEN = 512
};

static const char usage[] =
    "Usage: splineplotd [--background] [--idle SECONDS] [--log FILE] [--listen [HOST:]PORT]\n"
    "The splineplot server. Clients start it themselves when none answers.\n\n"
    "  --background          detach once listening, and leave after ten idle minutes\n"
    "  --idle SECONDS        leave after this long without a client (0: stay)\n"
    "  --log FILE            append a line for each request (-: to standard error)\n"
    "  --listen [HOST:]PORT  also serve TCP, unencrypted, to clients that show the token in\n"
    "                        SPLINEPLOT_TOKEN; on 127.0.0.1 unless a host is given\n"
    "  --help, --version\n\n"
    "It reads SPLINEPLOT_SOCKET, SPLINEPLOT_STORE, SPLINEPLOT_DRIVER_PATH and SPLINEPLOT_LOG, and\n"
    "limits from SPLINEPLOT_CACHE_MB, _MEMORY_MB, _DRIVER_MB, _FIT_SECONDS, _DRAW_SECONDS,\n"
    "_STALL_SECONDS, _CONNECTIONS and _QUEUE.\n";

typedef struct {
    bool background;
    double idle_seconds; /* negative if not given */
    const char *log, *tcp;
    const char *reply; /* to print instead of serving */
} arguments;

static bool read_value(sp_context *cx, const char *flag, const char *value, arguments *given) {
    static const char flags[] = "--idle|--log|--listen";
    if (sp_word_index(flags, flag) < 0)
        return sp_fail(cx, SP_USAGE, "unknown option '%s'; see splineplotd --help", flag);
    if (!value)
        return sp_fail(cx, SP_USAGE, "%s needs a value; see splineplotd --help", flag);
    if (sp_same(flag, "--log"))
        given->log = value;
    else if (sp_same(flag, "--listen"))
        given->tcp = value;
    else if (!sp_parse_number(value, &given->idle_seconds) || given->idle_seconds < 0 ||
             given->idle_seconds > 1e9)
        return sp_fail(cx, SP_USAGE, "--idle takes a number of seconds");
    return true;
}

static bool read_arguments(sp_context *cx, char **words, arguments *given) {
    for (; *words; words++)
        if (sp_same(*words, "--background"))
            given->background = true;
        else if (sp_same(*words, "--help") || sp_same(*words, "-h"))
            given->reply = usage;
        else if (sp_same(*words, "--version"))
            given->reply = "splineplotd " SP_VERSION "\n";
        else if (read_value(cx, words[0], words[1], given))
            words++;
        else
            return false;
    /* No client could start it again from another machine. */
    if (given->idle_seconds < 0)
        given->idle_seconds = given->background && !given->tcp ? DEFAULT_IDLE_SECONDS : 0;
    return true;
}

/* Drivers must not inherit the token. */
static bool take_token(sp_context *cx, const arguments *given, sp_server *server) {
    const char *token = sp_environment("SPLINEPLOT_TOKEN");
    server->token = sp_format(cx->pool, "%s", token ? token : "");
    unsetenv("SPLINEPLOT_TOKEN");
    size_t length = strlen(server->token);
    return !given->tcp || (length >= SHORTEST_TOKEN && length <= LONGEST_TOKEN) ||
           sp_fail(cx, SP_USAGE,
                   "--listen needs a secret of %d to %d characters in SPLINEPLOT_TOKEN, such as "
                   "`head -c 24 /dev/urandom | base64` prints",
                   SHORTEST_TOKEN, LONGEST_TOKEN);
}

/* The socket is listening by now, so the parent's exit tells the client that it may connect. */
static bool detach(sp_context *cx, const sp_listener *listener, bool *is_parent) {
    pid_t child = fork();
    *is_parent = child > 0;
    if (child != 0)
        return child > 0 || sp_fail(cx, SP_UNAVAILABLE, "cannot fork: %s", strerror(errno));
    /* Clients are told the id of the process that last called listen(). */
    listen(listener->socket, SOMAXCONN);
    int null = open("/dev/null", O_RDWR | O_CLOEXEC);
    bool detached = null >= 0 && setsid() >= 0 && chdir("/") == 0;
    for (int standard = STDIN_FILENO; detached && standard <= STDERR_FILENO; standard++)
        detached = dup2(null, standard) >= 0;
    if (null >= 0)
        close(null);
    return detached || sp_fail(cx, SP_UNAVAILABLE, "cannot detach: %s", strerror(errno));
}

/* No socket may take the number of a standard descriptor, and those inherited from the first client
 * would keep its pipes open for the server's life. */
static void settle_descriptors(bool background) {
    for (int standard = STDIN_FILENO; standard <= STDERR_FILENO; standard++)
        if (fcntl(standard, F_GETFD) < 0)
            open("/dev/null", O_RDWR);
    if (background)
        closefrom(STDERR_FILENO + 1);
}

static size_t count_cores(void) {
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? (size_t)CPU_COUNT(&allowed) : 1;
}

static bool serve(sp_context *cx, void *data) {
    const arguments *given = data;
    sp_store store = {0};
    sp_server server = {.listener = SP_NOT_LISTENING,
                        .store = &store,
                        .driver_directories = sp_driver_directories(cx->pool),
                        .cores = count_cores(),
                        .idle_ms = (uint64_t)ceil(1000 * given->idle_seconds),
                        .replaceable = given->background && !given->tcp};
    bool taken = false, is_parent = false;
    settle_descriptors(given->background);
    sp_memory_stay_warm();
    umask(077);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    /* Of two servers that racing clients started, the loser has nothing to report. */
    if (!sp_settings_read(cx, &server.settings) || !take_token(cx, given, &server) ||
        !sp_store_open(cx, &store, sp_megabytes(server.settings.cache_mb)) ||
        !sp_log_open(cx, given->log, &server.log) ||
        !sp_listener_open(cx, &server.listener, given->tcp, &taken))
        return taken && server.replaceable;
    if (given->background && (!detach(cx, &server.listener, &is_parent) || is_parent))
        return is_parent;
    setenv("UV_THREADPOOL_SIZE", sp_format(cx->pool, "%zu", server.cores + THREADS_BESIDE_CORES),
           1);
    return sp_server_run(cx, &server);
}

int main(int count, char **words) {
    (void)count;
    sp_context cx;
    arguments given = {.idle_seconds = -1, .log = sp_environment("SPLINEPLOT_LOG")};
    bool done = sp_context_open(&cx, 0) && read_arguments(&cx, words + 1, &given) &&
                (given.reply ? fputs(given.reply, stdout) >= 0 : sp_run(&cx, serve, &given));
    if (!done)
        fprintf(stderr, "splineplotd: %s\n", cx.error.message);
    sp_context_close(&cx);
    return done ? 0 : cx.error.code == SP_USAGE ? 2 : 1;
}
