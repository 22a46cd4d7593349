#include "server/fit/series/spread.h"

#include "protocol/plot/view.h"

#include <math.h>

/* Far enough to leave any view that shows the other ends. */
static const double DECADES_BELOW = 30;

/* The ends that lie `sign` times the key's sizes from the centres; without the key, on them. */
static bool read_ends(sp_context *cx, sp_sent_columns *columns, const char *key, double sign,
                      const double *centres, double **ends) {
    sp_value given = sp_get(columns->map, key);
    double common = 0, *sizes = NULL;
    bool single = sp_is_number(given) || sp_is_str(given);
    if (single && !sp_read_number(cx, given, &common))
        return sp_fail_in(cx, "%s", key);
    if (!single && !sp_read_optional_column(cx, columns, key, &sizes))
        return false;
    *ends = SP_NEW(cx->pool, double, columns->count);
    for (size_t i = 0; i < columns->count; i++) {
        double size = sizes ? sizes[i] : common, end = centres[i] + sign * size;
        if (size < 0) {
            sp_set_error(cx, SP_INVALID,
                         "the error of row %zu is %g; give its size, which is never negative",
                         i + 1, size);
            return sp_fail_in(cx, "%s", key);
        }
        (*ends)[i] = isfinite(end) ? end : NAN;
    }
    return true;
}

bool sp_read_errors(sp_context *cx, sp_sent_columns *columns, size_t axis, const double *centres,
                    sp_intervals *intervals) {
    static const char *const keys[2][3] = {{"xerr", "xminus", "xplus"},
                                           {"yerr", "yminus", "yplus"}};
    const char *const *key = keys[axis];
    bool both = !sp_is_nil(sp_get(columns->map, key[0]));
    bool sided =
        !sp_is_nil(sp_get(columns->map, key[1])) || !sp_is_nil(sp_get(columns->map, key[2]));
    *intervals = (sp_intervals){.count = columns->count};
    if (both && sided)
        return sp_fail(cx, SP_INVALID, "%s is for both sides; leave it out, or %s and %s", key[0],
                       key[1], key[2]);
    return !(both || sided) ||
           (read_ends(cx, columns, key[both ? 0 : 1], -1, centres, &intervals->low) &&
            read_ends(cx, columns, key[both ? 0 : 2], 1, centres, &intervals->high));
}

sp_object sp_spread_object(const sp_source *source) {
    return (sp_object){.type = SP_POLYGONS,
                       .dimension = 2,
                       .log = {sp_axis_is_log(source->plot->options, 0),
                               sp_axis_is_log(source->plot->options, 1)}};
}

void sp_scale_values(const sp_object *object, size_t axis, double *values, size_t count) {
    for (size_t i = 0; i < count && object->log[axis]; i++)
        values[i] = values[i] > 0 ? log10(values[i]) : NAN;
}

void sp_scale_intervals(sp_object *object, size_t axis, sp_intervals intervals,
                        const double *others) {
    if (!object->log[axis] || !intervals.low)
        return;
    sp_range seen = sp_box_empty().axis[0];
    sp_scale_values(object, axis, intervals.high, intervals.count);
    for (size_t i = 0; i < intervals.count; i++) {
        double *low = &intervals.low[i];
        *low = *low > 0 ? log10(*low) : *low <= 0 ? -INFINITY : NAN;
        const double ends[] = {*low, intervals.high[i], others ? others[i] : NAN};
        for (size_t k = 0; k < SP_COUNT(ends); k++)
            if (isfinite(ends[k]))
                sp_range_include(&seen, ends[k]);
    }
    for (size_t i = 0; i < intervals.count; i++) {
        if (!isinf(intervals.low[i]))
            continue;
        object->has_view[axis] = seen.low <= seen.high;
        object->view.axis[axis] = seen;
        intervals.low[i] = object->has_view[axis] ? seen.low - DECADES_BELOW : NAN;
    }
}
