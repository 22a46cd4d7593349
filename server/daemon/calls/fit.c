#include "protocol/plot/splot.h"
#include "protocol/rpc/scan.h"
#include "server/daemon/pending_fit.h"
#include "server/fit/assembly/structure.h"
#include "server/store/identity.h"

/* A stored plot that has gone or is damaged is simply fitted again. */
static bool reuse_stored(sp_context *cx, sp_store *store, const char *id, const char *name) {
    sp_pool *outer = sp_scratch_begin(cx);
    sp_bytes file, packed;
    sp_value plot;
    bool found = sp_store_load(cx, store, id, &file, &packed) && sp_unpack(cx, packed, &plot) &&
                 sp_store_confirm(cx, store, id, name);
    if (found)
        sp_warn_all(cx, sp_get(plot, "warnings"));
    sp_clear_error(cx);
    sp_scratch_end(cx, outer);
    return found;
}

static bool fit_afresh(sp_context *cx, sp_request *request, const char *name) {
    sp_value plot;
    if (!sp_fit_structure(cx, sp_item(request->parameters, 0), request->plot, &plot) ||
        !sp_may_continue(cx))
        return false;
    sp_parts file = sp_splot_file(cx->pool, plot);
    sp_pending_fit_offer(request, file);
    if (!sp_store_save(cx, request->server->store, request->plot, file, name))
        return false;
    atomic_fetch_add(&request->server->fits, 1);
    return true;
}

static bool fit(sp_context *cx, sp_request *request) {
    sp_value structure = sp_item(request->parameters, 0);
    const char *name;
    if (!sp_read_plot_name(cx, structure, &name))
        return false;
    char *id = request->plot;
    sp_structure_id(structure, id);
    if (!reuse_stored(cx, request->server->store, id, name) && !fit_afresh(cx, request, name))
        return false;
    sp_map_set(cx->pool, &request->result, "id", sp_str(id));
    sp_map_set(cx->pool, &request->result, "warnings", sp_warnings_value(cx));
    return true;
}

const sp_call sp_fit_call = {
    .name = "fit", .parameters = "structure", .count = {1, 1}, .heavy = true, .work = fit};
