/*
 * Shares the driver processes among requests: one request to a process and a process to a core,
 * with more while long renders hold those.
 */
#ifndef SP_SERVER_DAEMON_DRIVERS_SUPERVISOR_H
#define SP_SERVER_DAEMON_DRIVERS_SUPERVISOR_H

#include "server/daemon/drivers/driver.h"

/* Gets the request a registered process of the named driver, starting the program at `path` (if
 * not NULL) when none is free. `then` follows with `request->driver` set, or with an error; in
 * either case the request must call sp_driver_release(). */
void sp_driver_acquire(sp_request *request, const char *name, const char *path, sp_move *then);

/* Gives back the request's process, if it has one. It stays warm if it is `kept`, or if it was
 * started by hand. */
void sp_driver_release(sp_request *request);

/* Ends the processes of cancelled requests, frees those that are gone, and hands free or new ones
 * to the requests that wait. */
void sp_supervisor_dispatch(sp_server *server);

/* Ends the processes that a burst of work has left over. */
void sp_supervisor_inspect(sp_server *server);

/* A live, registered process with this name and this format (either may be NULL), or NULL. */
const sp_driver *sp_driver_find(const sp_server *server, const char *name, const char *format);

/* Whether a process with this name is running or starting. */
bool sp_driver_exists(const sp_server *server, const char *name);

#endif
