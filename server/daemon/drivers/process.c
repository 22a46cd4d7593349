#include "server/daemon/drivers/process.h"

#include "protocol/base/file.h"
#include "protocol/driver/catalogue.h"
#include "protocol/rpc/address.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <unistd.h>

/* Runtimes reserve far more address space than they use. */
enum {
    RESERVED_PER_USED = 4
};

static void lower_limit(unsigned resource, rlim_t most) {
    struct rlimit limit;
    if (getrlimit(resource, &limit) == 0 && limit.rlim_cur > most)
        setrlimit(resource, &(struct rlimit){most, most});
}

/* Runs in the server's memory, so it may only make system calls. */
static _Noreturn void become_driver(const char *path, size_t memory, int socket, int output,
                                    pid_t server) {
    sigset_t none;
    for (int number = 1; number < SIGSYS; number++)
        signal(number, SIG_DFL);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != server)
        _exit(1);
    setpgid(0, 0);
    dup2(output, STDERR_FILENO);
    dup2(socket, SP_DRIVER_DESCRIPTOR);
    fcntl(SP_DRIVER_DESCRIPTOR, F_SETFD, 0);
    closefrom(SP_DRIVER_DESCRIPTOR + 1);
    int null = open("/dev/null", O_RDWR | O_CLOEXEC);
    dup2(null, STDIN_FILENO);
    dup2(null, STDOUT_FILENO);
    if (!SP_SANITIZED) {
        lower_limit(RLIMIT_DATA, memory);
        lower_limit(RLIMIT_AS, RESERVED_PER_USED * memory);
    }
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    execv(path, (char *[]){(char *)path, SP_DRIVER_ARGUMENTS, NULL});
    const char *cause = strerrordesc_np(errno);
    sp_write_all(STDERR_FILENO, (sp_bytes){cause, strlen(cause)});
    _exit(127);
}

/* posix_spawn() can set neither limits nor the parent's death signal, and fork() would stall the
 * loop in proportion to the memory that running fits hold. */
static pid_t start(const char *path, size_t memory, int socket, int output) {
    pid_t server = getpid();
    pid_t pid = vfork(); /* NOLINT(clang-analyzer-security.insecureAPI.vfork) */
    if (pid == 0)
        become_driver(path, memory, socket, output, server); /* NOLINT(clang-analyzer-unix.Vfork) */
    return pid;
}

int sp_process_start(const char *path, size_t memory, sp_process *process) {
    int sockets[2] = {-1, -1}, output[2] = {-1, -1};
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    pid_t pid = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) == 0 &&
                        pipe2(output, O_CLOEXEC) == 0
                    ? start(path, memory, sockets[1], output[1])
                    : -1;
    int cause = pid < 0 ? errno : 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    close(sockets[1]);
    close(output[1]);
    if (cause) {
        close(sockets[0]);
        close(output[0]);
        return cause;
    }
    sp_widen_socket(sockets[0]);
    fcntl(output[0], F_SETFL, O_NONBLOCK);
    *process = (sp_process){pid, sockets[0], output[0]};
    return 0;
}
