#include "server/daemon/request.h"

static void cancel(sp_request *request) {
    size_t number;
    if (sp_read_count(&request->cx, sp_item(request->parameters, 0), 0, UINT32_MAX, &number))
        request->result =
            sp_bool(sp_cancel_requests(request->connection, &(uint32_t){(uint32_t)number}) > 0);
    sp_request_reply(request);
}

const sp_call sp_cancel_call = {.name = "cancel",
                                .parameters = "request id",
                                .count = {1, 1},
                                .even_if_stopping = true,
                                .then = cancel};
