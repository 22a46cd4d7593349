#include "server/daemon/request.h"
#include "server/store/listing.h"

static bool list(sp_context *cx, sp_request *request) {
    const sp_store *store = request->server->store;
    sp_value selected = sp_item(request->parameters, 0);
    const char *reference;
    sp_listing listing;
    if (sp_is_nil(selected) ? !sp_store_list(cx, store, &listing)
                            : !(sp_read_text(cx, selected, &reference) &&
                                sp_store_select(cx, store, reference, &listing)))
        return false;
    request->result = sp_list();
    for (size_t i = 0; i < listing.count; i++) {
        const sp_stored *plot = &listing.plots[i];
        sp_value entry = sp_map();
        sp_map_set(cx->pool, &entry, "id", sp_str(plot->id));
        sp_map_set(cx->pool, &entry, "names", plot->names);
        sp_map_set(cx->pool, &entry, "bytes", sp_count(plot->bytes));
        sp_map_set(cx->pool, &entry, "used", sp_int((int64_t)plot->used));
        sp_list_add(cx->pool, &request->result, entry);
    }
    return true;
}

const sp_call sp_list_call = {
    .name = "list", .parameters = "id or name (optional)", .count = {0, 1}, .work = list};
