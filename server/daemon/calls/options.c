/* options: checks those of a render and works out their constants, for a client that has none. */
#include "server/daemon/request.h"

static bool normalize(sp_context *cx, sp_request *request) {
    sp_options options;
    bool valid = sp_options_read(cx, sp_item(request->parameters, 0),
                                 SP_SCOPE_RENDER | SP_SCOPE_PLOT | SP_SCOPE_STYLE, "", &options);
    request->result = options.map;
    return valid;
}

const sp_call sp_options_call = {
    .name = "options", .parameters = "options", .count = {1, 1}, .work = normalize};
