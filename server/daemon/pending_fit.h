/*
 * The plot of a fit that may still be running. A render that asks for it need not wait for the id
 * to reach its client, and a small plot is drawn while the store syncs it.
 */
#ifndef SP_SERVER_DAEMON_PENDING_FIT_H
#define SP_SERVER_DAEMON_PENDING_FIT_H

#include "server/daemon/request.h"

/* Gives a request that has just arrived the pending fit of its connection's latest fit, which for a
 * fit is its own. */
void sp_pending_fit_join(sp_request *request);

/* Lets go of it once the request has its reply. */
void sp_pending_fit_leave(sp_request *request);

/* Lets go of a connection's. NULL is harmless. */
void sp_pending_fit_release(sp_pending_fit *pending);

/* On the thread of a fit: offers its .splot file, if that is small, ahead of the store. */
void sp_pending_fit_offer(sp_request *fit, sp_parts file);

/* On the loop: makes the requests ready whose fit has ended or has offered its file. */
void sp_pending_fit_deliver(sp_server *server);

/* Waits for the plot. `then` follows with its file or its id in the place of the first parameter,
 * or with an error. */
void sp_pending_fit_await(sp_request *request, sp_move *then);

#endif
