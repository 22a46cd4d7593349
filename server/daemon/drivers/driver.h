/* One driver process, from its start until its last words have been read. */
#ifndef SP_SERVER_DAEMON_DRIVERS_DRIVER_H
#define SP_SERVER_DAEMON_DRIVERS_DRIVER_H

#include "protocol/rpc/channel.h"
#include "server/daemon/drivers/printout.h"
#include "server/daemon/request.h"

struct sp_driver {
    TAILQ_ENTRY(sp_driver) link;
    sp_server *server;
    sp_context cx; /* holds the description; the error says why the driver ended */
    const char *name;
    int pid;
    sp_value description; /* as it registered; nil until then */
    sp_request *holder;   /* the request that has it, or NULL if it is idle */
    bool kept;            /* it has drawn, or was started for a render to come */
    double since;         /* when it last gained or lost its holder */
    bool ending;          /* takes no more work */
    bool dismissed;       /* it was the server that ended it */
    bool unread;          /* it ended without reading what it was last sent */

    sp_channel *channel;
    uint32_t last_id;
    bool spawned, running;
    int output; /* its standard error, or -1 */
    uv_poll_t watch;
    uv_timer_t timer;
    int open_handles;
    int wait_status;
    sp_printout printout; /* since its last answer */
};

/* Whether its holder waits to hear from it. */
static inline bool sp_driver_is_awaited(const sp_driver *driver) {
    return driver->holder && driver->holder->state == SP_REQUEST_WITH_DRIVER;
}

/* Starts the program for `holder`, which is resumed once the driver has registered or failed. */
void sp_driver_spawn(sp_request *holder);

/* Takes a client that sent register_driver as a driver, and answers that request. */
void sp_driver_adopt(sp_request *request);

/* Sends `draw` with a packed plot and packed options. `then` follows with the driver's result in
 * the holder's `answer`, or with an error. */
void sp_driver_send(sp_driver *driver, sp_bytes plot, sp_bytes options, sp_move *then);

/* Ends the driver now. A holder that waits is resumed with an error. */
void sp_driver_dismiss(sp_driver *driver);

/* Learns which of the processes have exited. */
void sp_drivers_reap(sp_server *server);

/* Frees a driver that has ended and has no holder; otherwise does nothing. */
void sp_driver_collect(sp_driver *driver);

#endif
