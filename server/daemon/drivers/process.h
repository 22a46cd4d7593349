/* Starting a driver's process, with what must be set between fork and exec. */
#ifndef SP_SERVER_DAEMON_DRIVERS_PROCESS_H
#define SP_SERVER_DAEMON_DRIVERS_PROCESS_H

#include <stddef.h>

typedef struct {
    int pid;    /* also that of its process group */
    int socket; /* our end */
    int output; /* reads its standard error, without blocking */
} sp_process;

/* Runs `path --fd 3` with this much memory at most, to be killed if the calling thread ends.
 * Returns an errno. A program that cannot be run says why and exits with status 127. */
int sp_process_start(const char *path, size_t memory, sp_process *process);

#endif
