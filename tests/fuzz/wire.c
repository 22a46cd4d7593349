/* Bytes from a socket: framing, envelopes, and what each method makes of its parameters. */
#include "protocol/driver/description.h"
#include "protocol/rpc/inbox.h"
#include "server/expr/expr.h"
#include "server/fit/assembly/structure.h"
#include "server/store/identity.h"
#include "tests/fuzz/support/target.h"

#include <string.h>

static void fit(sp_context *cx, sp_value structure) {
    char id[SP_ID_LENGTH + 1];
    sp_value plot;
    sp_structure_id(structure, id);
    require(sp_is_plot_id(id));
    accepted(cx, sp_fit_structure(cx, structure, id, &plot));
}

static void read_options(sp_context *cx, sp_value given, unsigned scopes) {
    sp_options once, twice;
    if (accepted(cx, sp_options_read(cx, given, scopes, "", &once)))
        require(sp_options_read(cx, once.map, scopes, "", &twice));
}

static void serve(sp_context *cx, const sp_message *message) {
    sp_value body;
    if (message->kind == SP_RESPONSE)
        accepted(cx, sp_response_result(cx, message, SP_PROTOCOL, &body));
    else if (sp_same(message->method, "register_driver"))
        accepted(cx, sp_read_registration(cx, message->body, &body));
    else if (!accepted(cx, sp_unpack(cx, message->body, &body)))
        return;
    else if (sp_same(message->method, "fit"))
        fit(cx, sp_item(body, 0));
    else
        read_options(cx, sp_item(body, 1),
                     sp_same(message->method, "eval")
                         ? SP_SCOPE_EVAL
                         : SP_SCOPE_RENDER | SP_SCOPE_PLOT | SP_SCOPE_STYLE);
}

static void free_inbox(void *inbox) {
    sp_inbox_free(inbox);
}

/* The bytes arrive in pieces whose size follows from their number, so that cuts fall everywhere. */
void fuzz(sp_context *cx, sp_bytes input) {
    cx->evaluate = sp_expr_evaluate;
    sp_inbox *inbox = SP_NEW(cx->pool, sp_inbox, 1);
    sp_pool_defer(cx->pool, free_inbox, inbox);
    sp_scan_result result = SP_SCAN_MORE;
    for (size_t at = 0, size; at < input.size && result != SP_SCAN_REFUSED; at += size) {
        char *room = sp_inbox_room(inbox, &size);
        size = SP_MIN(SP_MIN(size, input.size - at), 1 + input.size % 97);
        memcpy(room, input.data + at, size);
        inbox->end += size;
        for (sp_message message; (result = sp_inbox_take(inbox, &message)) == SP_SCAN_COMPLETE;) {
            sp_storage_give(cx->pool, message.storage);
            serve(cx, &message);
        }
    }
}
