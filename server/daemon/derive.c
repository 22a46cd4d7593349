#include "server/daemon/derive.h"

#include "protocol/plot/codec.h"
#include "protocol/plot/splot.h"
#include "protocol/plot/view.h"
#include "server/fit/soundness.h"
#include "server/store/identity.h"

bool sp_derive_plot(sp_context *cx, sp_request *request, unsigned scopes, sp_derivation *derive) {
    sp_value given = sp_item(request->parameters, 1);
    const char *name;
    sp_options options;
    sp_bytes file, packed;
    sp_plot plot;
    if (!sp_options_read(cx, given, scopes, "name", &options) ||
        !sp_read_plot_name(cx, given, &name) || !sp_request_file(cx, request, &file, &packed) ||
        !sp_plot_unpack(cx, packed, &plot) || !derive(cx, &plot, options, &request->result) ||
        !sp_check_fitted(cx, &plot))
        return false;
    plot.view = sp_plot_view(&plot, plot.options);
    /* The id follows from the old plot's contents, since a client's file may claim any id. */
    sp_structure_id(SP_LIST(cx->pool, sp_str(request->call->name), sp_bin(packed.data, packed.size),
                            options.map),
                    plot.id);
    sp_parts derived = sp_splot_file(cx->pool, sp_plot_encode(cx->pool, &plot, true));
    if (!sp_store_save(cx, request->server->store, plot.id, derived, name))
        return false;
    sp_map_set(cx->pool, &request->result, "id", sp_str(sp_format(cx->pool, "%s", plot.id)));
    sp_map_set(cx->pool, &request->result, "warnings", sp_warnings_value(cx));
    return true;
}
