#include "server/fit/source.h"

void sp_source_add(const sp_source *source, sp_object object) {
    object.series = source->series;
    object.style = sp_options_merge(source->plot_pool, source->style, object.style);
    sp_plot_add(source->plot_pool, source->plot, &object);
}

sp_value sp_fit_report(sp_pool *pool, const char *method, size_t control_points, double max_error,
                       double rms_error) {
    sp_value report = sp_map();
    sp_map_set(pool, &report, "method", sp_str(method));
    sp_map_set(pool, &report, "control_points", sp_count(control_points));
    sp_map_set(pool, &report, "max_error", sp_real(max_error));
    sp_map_set(pool, &report, "rms_error", sp_real(rms_error));
    return report;
}
