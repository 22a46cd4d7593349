/* stopwatch PROGRAM [ARGUMENT...]: runs it with its output discarded, and prints the seconds from
 * before its process is made until it has been reaped. Python's own ways of starting a process
 * spend a millisecond on signal handlers, which would count for both sides of a comparison. */
#include "protocol/base/context.h"

#include <fcntl.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

int main(int count, char **words) {
    if (count < 2)
        return fputs("usage: stopwatch PROGRAM [ARGUMENT...]\n", stderr), 2;
    int report = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 3), status = 1;
    dup2(open("/dev/null", O_WRONLY | O_CLOEXEC), STDOUT_FILENO);
    dup2(STDOUT_FILENO, STDERR_FILENO);
    double start = sp_now();
    pid_t pid = vfork(); /* NOLINT(clang-analyzer-security.insecureAPI.vfork) */
    if (pid == 0) {
        execv(words[1], words + 1);
        _exit(127);
    }
    waitpid(pid, &status, 0);
    dprintf(report, "%.9f\n", sp_now() - start);
    return status != 0;
}
