#include "server/fit/surface/result.h"

#include "protocol/plot/view.h"
#include "server/numeric/solve/rational.h"

#include <math.h>

bool sp_fits_in_log(const sp_source *source, size_t axis) {
    return sp_axis_is_log(source->plot->options, axis);
}

void sp_take_logs(sp_context *cx, const sp_source *source, size_t axis, double *values,
                  size_t count, size_t stride) {
    if (!sp_fits_in_log(source, axis))
        return;
    size_t lost = 0;
    for (size_t i = 0; i < count * stride; i += stride) {
        lost += values[i] <= 0;
        values[i] = values[i] > 0 ? log10(values[i]) : NAN;
    }
    if (lost)
        sp_warn(cx, "%zu value%s of %s %s not positive, and so left out on the logarithmic axis",
                lost, sp_plural(lost), sp_axis_name(axis), lost == 1 ? "is" : "are");
}

void sp_report_norm(sp_pool *pool, sp_options options, sp_surface_fit *fit) {
    sp_map_set(pool, &fit->report, "norm", sp_str(sp_option_text(options, "norm")));
    if (sp_wants_rational(options))
        sp_map_set(pool, &fit->report, "rational", sp_bool(fit->net.weights != NULL));
}

bool sp_add_surface(sp_context *cx, const sp_source *source, const sp_surface_fit *fit,
                    sp_object object) {
    if (!sp_net_surface(cx, &fit->net, &object.surface))
        return false;
    object.type = SP_TP_NURBS;
    object.dimension = 3;
    object.graph = fit->net.width == 1;
    object.surface.trim = fit->trim.loops;
    object.surface.trim_count = fit->trim.count;
    for (size_t axis = 0; axis < 3; axis++)
        object.log[axis] = sp_fits_in_log(source, axis);
    sp_value report =
        sp_fit_report(cx->pool, fit->method, object.surface.count[0] * object.surface.count[1],
                      fit->errors.largest, fit->errors.rms);
    object.report = sp_options_merge(cx->pool, (sp_options){report}, (sp_options){fit->report}).map;
    sp_source_add(source, object);
    return true;
}
