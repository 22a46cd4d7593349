/* Asking every driver what it offers. */
#ifndef SP_SERVER_DAEMON_DRIVERS_SURVEY_H
#define SP_SERVER_DAEMON_DRIVERS_SURVEY_H

#include "protocol/driver/catalogue.h"
#include "server/daemon/request.h"

/* The `data` of a request that surveys must begin with this. */
typedef struct {
    sp_catalogue catalogue;
    /* For each driver, in the order of the search and then those started by hand:
     * {"name", "path", "formats", "abilities"}, or {"name", "path", "error"}. */
    sp_value found;
    sp_move *then;
} sp_survey;

/* Fills in `found` from the catalogue, starting each driver that is not running just long enough
 * to hear it register. `then` follows, with an error only if the request was cancelled. */
void sp_survey_drivers(sp_request *request, sp_move *then);

#endif
