/* Exponential backoff: a driver that keeps failing is started ever more slowly. */
#ifndef SP_SERVER_DAEMON_DRIVERS_BACKOFF_H
#define SP_SERVER_DAEMON_DRIVERS_BACKOFF_H

#include "server/daemon/state.h"

/* Notes that the named driver has failed a request, or that it has answered one. */
void sp_backoff_note(sp_server *server, const char *name, bool failed);

/* Frees those notes. */
void sp_backoff_forget(sp_server *server);

/* Whether the named driver may be started at this time. */
bool sp_backoff_is_over(const sp_server *server, const char *name, double now);

#endif
