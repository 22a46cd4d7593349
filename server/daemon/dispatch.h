/* From a client's messages to requests, through their steps, to replies. */
#ifndef SP_SERVER_DAEMON_DISPATCH_H
#define SP_SERVER_DAEMON_DISPATCH_H

#include "server/daemon/state.h"

/* What a client's channel reports to. */
extern const sp_channel_events sp_client_events;

/* Takes the next step of each request that is ready, until none is. */
void sp_dispatch_ready(sp_server *server);

#endif
