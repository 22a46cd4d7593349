/* figure: stored plots as the panels of a new one. */
#include "protocol/plot/codec.h"
#include "server/daemon/derive.h"
#include "server/query/composition.h"

static bool compose(sp_context *cx, sp_request *request) {
    sp_value plots = sp_item(request->parameters, 0), given = sp_item(request->parameters, 1);
    sp_options options;
    const char *name;
    if (!sp_is_list(plots) || sp_length(plots) == 0)
        return sp_fail(cx, SP_USAGE, "a figure needs a list of at least one plot");
    if (!sp_options_read(cx, given, SP_SCOPE_PLOT, "name", &options) ||
        !sp_read_plot_name(cx, given, &name))
        return false;
    sp_value origin = SP_LIST(cx->pool, sp_str("figure"), options.map);
    sp_plot figure = {.dimension = 2};
    for (size_t i = 0; i < sp_length(plots); i++) {
        sp_bytes file, packed;
        sp_plot plot;
        if (!sp_request_file(cx, request, sp_item(plots, i), &file, &packed) ||
            !sp_plot_unpack(cx, packed, &plot) || !sp_append_panels(cx, &figure, &plot))
            return false;
        origin = SP_LIST(cx->pool, origin, sp_bin(packed.data, packed.size));
    }
    return sp_finish_figure(cx, options, &figure) &&
           sp_store_derived(cx, request, origin, name, &figure);
}

const sp_call sp_figure_call = {.name = "figure",
                                .parameters = "plots, options (optional)",
                                .count = {1, 2},
                                .heavy = true,
                                .work = compose};
