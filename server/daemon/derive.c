#include "server/daemon/derive.h"

#include "protocol/plot/codec.h"
#include "protocol/plot/figure.h"
#include "protocol/plot/splot.h"
#include "server/fit/soundness.h"
#include "server/store/identity.h"

bool sp_derive_plot(sp_context *cx, sp_request *request, unsigned scopes, sp_derivation *derive) {
    sp_value given = sp_item(request->parameters, 1);
    const char *name;
    sp_options options;
    sp_bytes file, packed;
    sp_plot plot;
    if (!sp_options_read(cx, given, scopes, "name", &options) ||
        !sp_read_plot_name(cx, given, &name) ||
        !sp_request_file(cx, request, sp_item(request->parameters, 0), &file, &packed) ||
        !sp_plot_unpack(cx, packed, &plot) || !derive(cx, &plot, options, &request->result))
        return false;
    return sp_store_derived(cx, request,
                            SP_LIST(cx->pool, sp_str(request->call->name),
                                    sp_bin(packed.data, packed.size), options.map),
                            name, &plot);
}

bool sp_store_derived(sp_context *cx, sp_request *request, sp_value origin, const char *name,
                      sp_plot *plot) {
    if (!sp_check_fitted(cx, plot))
        return false;
    sp_set_views(cx->pool, plot, (sp_options){0});
    sp_structure_id(origin, plot->id);
    sp_parts derived = sp_splot_file(cx->pool, sp_plot_encode(cx->pool, plot, true));
    if (!sp_store_save(cx, request->server->store, plot->id, derived, name))
        return false;
    sp_map_set(cx->pool, &request->result, "id", sp_str(sp_format(cx->pool, "%s", plot->id)));
    sp_map_set(cx->pool, &request->result, "warnings", sp_warnings_value(cx));
    return true;
}
