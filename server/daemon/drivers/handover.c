#include "server/daemon/drivers/handover.h"

#include "protocol/driver/description.h"
#include "protocol/plot/codec.h"
#include "protocol/plot/figure.h"
#include "protocol/plot/straighten.h"
#include "protocol/plot/view.h"

#include <math.h>

bool sp_takes_stored_form(sp_value description, sp_options options, uint64_t format) {
    return sp_driver_can(description, "compact") && sp_driver_can(description, "nurbs") &&
           (format == 1 || sp_driver_can(description, "figures")) &&
           !sp_option_given(options, "panel");
}

static sp_density density_for(sp_value description, sp_options options) {
    sp_density density = sp_density_of(options);
    double samples = sp_number_of(sp_get(description, "samples"));
    double tolerance = sp_number_of(sp_get(description, "tolerance"));
    if (sp_option_given(options, "samples") || sp_option_given(options, "quality"))
        return density;
    if (samples >= 1)
        density.samples =
            (size_t)fmin(samples, sp_option_find("samples", SP_SCOPE_RENDER, NULL)->most);
    if (tolerance > 0)
        density.tolerance = fmax(tolerance, 1e-9);
    return density;
}

bool sp_pack_for_driver(sp_context *cx, sp_value description, sp_options *options, sp_bytes stored,
                        sp_bytes *packed) {
    sp_plot plot;
    bool alone = sp_option_given(*options, "panel");
    if (!sp_plot_unpack(cx, stored, &plot) || !sp_take_panel(cx, options, &plot))
        return false;
    if (sp_is_figure(&plot) && !sp_driver_can(description, "figures"))
        return sp_fail(
            cx, SP_USAGE, "the driver %s draws one set of axes, and this plot has %s",
            sp_text_of(cx->pool, sp_get(description, "name")),
            plot.panel_count
                ? sp_format(cx->pool, "%zu panels; choose one with --panel N, counted from 0",
                            plot.panel_count)
                : "a second; plot those series apart, or after ++ and choose one with --panel N");
    /* A panel alone keeps the ranges that it shares, unless the render has others. */
    if (!alone || sp_changes_view(*options))
        sp_set_views(cx->pool, &plot, *options);
    sp_plot handed = plot;
    if (!sp_driver_can(description, "nurbs") &&
        !sp_straighten_plot(cx, &plot, density_for(description, *options), &handed))
        return false;
    sp_buffer out = {.pool = cx->pool};
    sp_pack(&out, sp_plot_encode(cx->pool, &handed, sp_driver_can(description, "compact")));
    *packed = sp_buffer_bytes(&out);
    return true;
}
