#include "client/lib/launch.h"

#include "protocol/base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <spawn.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#define SERVER "splineplotd"

/* The file that this code was loaded from: the shared library, or the program that it is linked
 * into. dladdr() would give a path that holds only in the directory where the program started. */
static const char *own_file(sp_pool *pool) {
    char line[PATH_MAX + 128];
    bool found = false;
    FILE *maps = fopen("/proc/self/maps", "re");
    while (maps && !found && fgets(line, sizeof line, maps)) {
        char *dash;
        uintptr_t start = strtoul(line, &dash, 16), here = (uintptr_t)own_file;
        found = start <= here && here < strtoul(dash + 1, NULL, 16) && strchr(line, '/');
    }
    if (maps)
        fclose(maps);
    const char *path = found ? strchr(line, '/') : "/";
    return sp_text_copy(pool, path, strcspn(path, "\n"));
}

static const char *server_program(sp_pool *pool) {
    const char *path = sp_format(pool, "%s/" SERVER, sp_qp_directory(pool));
    if (access(path, X_OK) != 0)
        path = sp_format(pool, "%s/../bin/" SERVER, sp_directory_of(pool, own_file(pool)));
    return access(path, X_OK) == 0 ? path : SERVER;
}

/* The server must not inherit the caller's blocked or ignored signals. Returns an errno. */
static int spawn(const char *program, int complaints, pid_t *pid) {
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    sigset_t none, all;
    sigemptyset(&none);
    sigfillset(&all);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setsigdefault(&attributes, &all);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, complaints, STDERR_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    int status = posix_spawnp(pid, program, &actions, &attributes,
                              (char *[]){(char *)program, "--background", NULL}, environ);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return status;
}

/* The process exits when the server has detached or given up. */
static bool await_launch(sp_context *cx, pid_t pid, int complaints) {
    sp_bytes said = {"", 0};
    int status = 0;
    while (waitpid(pid, &status, 0) < 0 && errno == EINTR)
        continue;
    lseek(complaints, 0, SEEK_SET);
    bool heard = sp_read_descriptor(cx, complaints, "the server's messages", &said);
    /* A caller that ignores SIGCHLD gets no status, so the server's own complaint counts too. */
    bool complained = strncmp(said.data, SERVER ": ", strlen(SERVER ": ")) == 0;
    if (!heard || (status == 0 && !complained))
        return heard;
    const char *cause = complained  ? said.data + strlen(SERVER ": ")
                        : said.size ? said.data
                                    : "it ended without a word";
    return sp_fail(cx, SP_IO, "the server did not start: %.*s", (int)strcspn(cause, "\n"), cause);
}

/* Its complaints go to a file in memory: another thread's child could hold a pipe open for ever. */
bool sp_launch_server(sp_context *cx) {
    const char *program = server_program(cx->pool);
    pid_t pid;
    int complaints = memfd_create(SERVER, MFD_CLOEXEC);
    if (complaints < 0)
        return sp_fail(cx, SP_IO, "cannot start the server: %s", strerror(errno));
    int status = spawn(program, complaints, &pid);
    bool launched =
        status == 0
            ? await_launch(cx, pid, complaints)
            : sp_fail(cx, SP_IO, "cannot start %s: %s; put it beside this program or on the PATH",
                      program, strerror(status));
    close(complaints);
    return launched;
}
