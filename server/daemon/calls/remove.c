#include "server/daemon/request.h"

static bool remove_plot(sp_context *cx, sp_request *request) {
    const char *reference;
    request->result = sp_bool(true);
    return sp_read_text(cx, sp_item(request->parameters, 0), &reference) &&
           sp_store_remove(cx, request->server->store, reference);
}

const sp_call sp_remove_call = {
    .name = "remove", .parameters = "id or name", .count = {1, 1}, .work = remove_plot};
