/*
 * When a request runs. Light ones share libuv's threads, a few of each connection at a time. A
 * heavy one gets a thread of its own, and clients take turns at those. One that turns out long goes
 * on at a lower priority and gives up its slot, so that it delays neither renders nor quick fits.
 */
#ifndef SP_SERVER_DAEMON_SCHEDULE_H
#define SP_SERVER_DAEMON_SCHEDULE_H

#include "server/daemon/request.h"

/* Prepares to hear from the threads. Returns a libuv status. */
int sp_schedule_open(sp_server *server);

/* Queues a request for its first step, or refuses it if too much is queued. */
void sp_schedule_add(sp_request *request, sp_work *work, sp_move *then);

/* Starts whatever there is room for. */
void sp_schedule_advance(sp_server *server);

/* Lowers the priority of the fits that have turned out long. */
void sp_schedule_inspect(sp_server *server);

#endif
