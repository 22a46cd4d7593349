#include "driver/scene/scale.h"

#include "protocol/plot/figure.h"
#include "protocol/plot/view.h"

#include <math.h>

sp_scale sp_scale_new(sp_range range, bool log, bool date) {
    sp_scale scale = {range, log && range.low > 0 && range.high > 0, date, range};
    if (scale.log)
        scale.span = (sp_range){log10(range.low), log10(range.high)};
    if (scale.span.low == scale.span.high)
        scale.span.high = nextafter(scale.span.low, INFINITY);
    return scale;
}

bool sp_job_changes_view(const sp_job *job) {
    return sp_changes_view(job->given);
}

sp_box sp_job_view(const sp_job *job) {
    return sp_job_changes_view(job) && !job->view_is_set ? sp_plot_view(job->plot, job->options)
                                                         : job->plot->view;
}

sp_scale sp_scale_of(const sp_job *job, const sp_box *view, size_t axis) {
    return sp_scale_new(view->axis[axis], sp_axis_is_log(job->options, axis),
                        sp_axis_is_date(job->options, axis));
}

double sp_scale_fraction(const sp_scale *scale, double value, bool stored_as_log) {
    /* Far enough out for anything that is clipped anyway, and safe to square. */
    const double farthest = 1e100;
    if (stored_as_log != scale->log)
        value = stored_as_log ? pow(10, value) : value > 0 ? log10(value) : -INFINITY;
    double fraction = (value - scale->span.low) / sp_width(scale->span);
    return fraction > -farthest ? SP_MIN(fraction, farthest) : -farthest;
}

double sp_scale_value(const sp_scale *scale, double fraction) {
    double value = scale->span.low + fraction * sp_width(scale->span);
    return scale->log ? pow(10, value) : value;
}

double sp_viewport_along(const sp_viewport *viewport, size_t axis, double value,
                         bool stored_as_log) {
    const sp_rect *rect = &viewport->rect;
    double fraction = sp_scale_fraction(&viewport->scale[axis], value, stored_as_log);
    return axis == 0 ? rect->left + fraction * sp_rect_width(*rect)
                     : rect->bottom + fraction * (rect->top - rect->bottom);
}

sp_xy sp_viewport_data(const sp_viewport *viewport, sp_xy at) {
    const sp_rect *rect = &viewport->rect;
    return (sp_xy){
        sp_scale_value(&viewport->scale[0], (at.x - rect->left) / sp_rect_width(*rect)),
        sp_scale_value(&viewport->scale[1], (at.y - rect->bottom) / (rect->top - rect->bottom))};
}

sp_job sp_axis_job(sp_pool *pool, const sp_job *job, bool y2) {
    sp_plot whole = *job->plot, *plot = SP_NEW(pool, sp_plot, 1);
    if (sp_job_changes_view(job) && !job->view_is_set)
        sp_set_views(pool, &whole, job->options);
    *plot = sp_axis_plot(pool, &whole, y2);
    sp_job part = *job;
    part.plot = plot;
    part.view_is_set = true;
    if (y2) {
        part.options = sp_y2_options(pool, job->options);
        part.given = sp_y2_options(pool, job->given);
    }
    return part;
}
