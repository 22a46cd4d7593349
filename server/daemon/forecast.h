/*
 * The plot of a fit that may still be running. A render that asks for it need not wait for the id
 * to reach its client, and a small plot is drawn while the store syncs it.
 */
#ifndef SP_SERVER_DAEMON_FORECAST_H
#define SP_SERVER_DAEMON_FORECAST_H

#include "server/daemon/request.h"

/* Gives a request that has just arrived the forecast of its connection's latest fit, which for a
 * fit is its own. */
void sp_forecast_join(sp_request *request);

/* Lets go of it once the request has its reply. The end of a fit resumes those that wait for it. */
void sp_forecast_leave(sp_request *request);

/* Lets go of a connection's. NULL is harmless. */
void sp_forecast_release(sp_forecast *forecast);

/* On the thread of a fit: offers its .splot file, if that is small, ahead of the store. */
void sp_forecast_offer(sp_request *fit, sp_parts file);

/* On the loop: resumes the requests that wait for what a running fit has offered. */
void sp_forecast_deliver(const sp_request *fit);

/* Waits for the plot. `then` follows with its file or its id in the place of the first parameter,
 * or with an error. */
void sp_forecast_await(sp_request *request, sp_move *then);

#endif
