#include "server/daemon/request.h"

#include <unistd.h>

static void shut_down(sp_request *request) {
    sp_map_set(request->cx.pool, &request->result, "pid", sp_int(getpid()));
    request->server->stopping = true;
    sp_request_reply(request);
}

const sp_call sp_shutdown_call = {.name = "shutdown", .parameters = "", .then = shut_down};
