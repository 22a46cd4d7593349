/* dispatch.c has checked the token of a TCP client before this runs, and others need none. */
#include "server/daemon/request.h"

static void welcome(sp_request *request) {
    request->result = sp_bool(true);
    sp_request_reply(request);
}

const sp_call sp_authenticate_call = {
    .name = "authenticate", .parameters = "token", .count = {1, 1}, .then = welcome};
