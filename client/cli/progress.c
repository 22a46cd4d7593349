#include "client/cli/progress.h"

#include "protocol/base/file.h"

#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum {
    WIDEST_BAR = 30,
    BESIDE_BAR = 26,
    RUNNER = 3
};
static const double QUIET_SECONDS = 1;

typedef struct {
    double began;
    bool watching, shown;
    struct sigaction outer; /* for SIGINT, outside a long call */
} display;

static volatile sig_atomic_t interrupted;

static void on_interrupt(int number) {
    interrupted = number;
}

/* A job in the background must not write over the shell's prompt. */
static bool has_terminal(void) {
    const char *kind = sp_environment("TERM");
    pid_t foreground = tcgetpgrp(STDERR_FILENO);
    return isatty(STDERR_FILENO) && (foreground <= 0 || foreground == getpgrp()) &&
           !(kind && sp_same(kind, "dumb"));
}

static const char *activity(const sp_progress *progress) {
    return progress->queued                      ? "waiting"
           : sp_same(progress->method, "fit")    ? "fitting"
           : sp_same(progress->method, "render") ? "drawing"
                                                 : "working";
}

static size_t bar_width(void) {
    struct winsize window;
    if (ioctl(STDERR_FILENO, TIOCGWINSZ, &window) != 0 || window.ws_col == 0)
        return WIDEST_BAR;
    return (size_t)SP_MIN(WIDEST_BAR, SP_MAX(window.ws_col - BESIDE_BAR, RUNNER + 1));
}

/* Where the server cannot tell how much is done, a mark runs to and fro. */
static void draw(const sp_progress *progress, double seconds) {
    char bar[WIDEST_BAR + 1] = "", share[8] = "";
    size_t width = bar_width();
    double done = fmin(progress->done, 0.99), lap = (double)(width - RUNNER);
    memset(bar, ' ', width);
    if (done > 0) {
        memset(bar, '#', (size_t)(done * (double)width));
        snprintf(share, sizeof share, " %2.0f%%", 100 * done);
    } else {
        memset(bar + (size_t)fabs(remainder(10 * seconds, 2 * lap)), '#', RUNNER);
    }
    fprintf(stderr, "\r%s [%s]%s %.0f s\033[K", activity(progress), bar, share, floor(seconds));
}

static void begin_watching(display *state) {
    state->watching = true;
    sigaction(SIGINT, NULL, &state->outer);
    if (state->outer.sa_handler != SIG_IGN)
        sigaction(SIGINT, &(struct sigaction){.sa_handler = on_interrupt}, NULL);
}

/* Dying of the signal, not exiting, is what makes a shell's loop stop too. */
static void end_watching(display *state) {
    if (state->shown)
        fputs("\r\033[K", stderr);
    state->watching = state->shown = false;
    sigaction(SIGINT, &state->outer, NULL);
    if (interrupted) {
        interrupted = 0;
        raise(SIGINT);
    }
}

static bool watch(void *data, const sp_progress *progress) {
    display *state = data;
    double seconds = sp_now() - state->began;
    if (!progress) {
        end_watching(state);
        return true;
    }
    if (!state->watching)
        begin_watching(state);
    if (seconds >= QUIET_SECONDS && has_terminal()) {
        state->shown = true;
        draw(progress, seconds);
    }
    return !interrupted;
}

void sp_show_progress(sp_pool *pool, sp_client *client) {
    client->watcher = watch;
    client->watcher_data = sp_copy(pool, &(display){.began = sp_now()}, 1, sizeof(display));
}
