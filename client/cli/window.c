#include "client/cli/window.h"

#include "protocol/driver/catalogue.h"
#include "protocol/driver/description.h"

#include <errno.h>
#include <spawn.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct {
    sp_stream stream; /* first, so that it leads back to its process */
    const char *name;
    pid_t pid;
    int status;
} process;

/* A driver ends when its socket closes. */
static void finish(void *data) {
    process *driver = data;
    sp_stream_close(&driver->stream);
    while (driver->pid > 0 && waitpid(driver->pid, &driver->status, 0) < 0 && errno == EINTR)
        continue;
    driver->pid = 0;
}

/* Returns an errno. */
static int spawn(const char *path, process *driver) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return errno;
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], SP_DRIVER_DESCRIPTOR);
    int status = posix_spawn(&driver->pid, path, &actions, NULL,
                             (char *[]){(char *)path, SP_DRIVER_ARGUMENTS, NULL}, environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    driver->stream.socket = ends[0];
    return status;
}

static bool is_interactive(sp_context *cx, sp_stream *stream) {
    sp_message registration;
    sp_value description;
    return sp_stream_receive(cx, stream, &registration) &&
           sp_read_registration(cx, registration.body, &description) &&
           sp_driver_can(description, "interactive");
}

bool sp_open_window_driver(sp_context *cx, const char *name, sp_stream **stream) {
    sp_catalogue catalogue = sp_catalogue_read(cx->pool, sp_driver_directories(cx->pool));
    const char *path = sp_catalogue_path(&catalogue, name);
    if (!path)
        return sp_fail(
            cx, SP_NOT_FOUND,
            "there is no driver '%s'; put splineplot-driver-%s beside this program or on "
            "SPLINEPLOT_DRIVER_PATH",
            name, name);
    process *driver = SP_NEW(cx->pool, process, 1);
    driver->stream.socket = -1;
    driver->name = name;
    *stream = &driver->stream;
    sp_pool_defer(cx->pool, finish, driver);
    int status = spawn(path, driver);
    if (status != 0)
        return sp_fail(cx, SP_DRIVER_FAILED, "cannot start %s: %s", path, strerror(status));
    if (is_interactive(cx, *stream))
        return true;
    sp_clear_error(cx);
    return sp_fail(cx, SP_DRIVER_FAILED,
                   "the driver %s offers no window; use it with `splineplot render`", name);
}

bool sp_close_window_driver(sp_context *cx, sp_stream *stream) {
    process *driver = (process *)stream;
    finish(driver);
    if (WIFSIGNALED(driver->status))
        return sp_fail(cx, SP_DRIVER_FAILED, "the driver %s died (%s); the plot is still stored",
                       driver->name, strsignal(WTERMSIG(driver->status)));
    return driver->status == 0 ||
           sp_fail(cx, SP_DRIVER_FAILED,
                   "the driver %s ended with status %d; the plot is still stored", driver->name,
                   WEXITSTATUS(driver->status));
}
