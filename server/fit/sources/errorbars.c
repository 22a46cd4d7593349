/* {"type": "errorbars", "x": [...], "y": [...], "yerr": [...]}: a bar through each row. */
#include "server/fit/series/polar.h"
#include "server/fit/series/spread.h"

#include <math.h>

/* Returns how many rows have a place but lack an end of their bar. */
static size_t add_bars(sp_pool *pool, double *const centres[2], size_t axis, sp_intervals ends,
                       sp_polygons *bars) {
    double *points = SP_NEW(pool, double, ends.low ? 4 * ends.count : 0);
    size_t lacking = 0;
    for (size_t i = 0; ends.low && i < ends.count; i++) {
        if (isnan(centres[0][i]) || isnan(centres[1][i]) || ends.low[i] == ends.high[i])
            continue;
        if (isnan(ends.low[i]) || isnan(ends.high[i])) {
            lacking++;
            continue;
        }
        points[axis] = ends.low[i];
        points[2 + axis] = ends.high[i];
        points[1 - axis] = points[3 - axis] = centres[1 - axis][i];
        bars->outlines[bars->count++] = (sp_points){2, points};
        points += 4;
    }
    return lacking;
}

static bool fit_errorbars(sp_context *cx, sp_source *source) {
    sp_sent_columns columns = {.map = source->map};
    double *centres[2];
    sp_intervals ends[2] = {{0}, {0}};
    if (!sp_read_optional_column(cx, &columns, "y", &centres[1]) ||
        !sp_read_x_column(cx, &columns, &centres[0]))
        return false;
    size_t count = columns.count, lacking = 0;
    for (size_t axis = 0; axis < 2 && centres[1]; axis++)
        if (!sp_read_errors(cx, &columns, axis, centres[axis], &ends[axis]))
            return false;
    if (count == 0 || (!ends[0].low && !ends[1].low))
        return sp_fail(cx, SP_INVALID,
                       "error bars need rows of \"y\", and their sizes as \"yerr\" or \"xerr\"");
    sp_object bars = sp_spread_object(source);
    bars.polygons.outlines = SP_NEW(cx->pool, sp_points, 2 * count);
    for (size_t axis = 0; axis < 2; axis++) {
        sp_scale_values(&bars, axis, centres[axis], count);
        sp_scale_intervals(&bars, axis, ends[axis], centres[axis]);
    }
    for (size_t axis = 0; axis < 2; axis++)
        lacking += add_bars(cx->pool, centres, axis, ends[axis], &bars.polygons);
    if (lacking)
        sp_warn(cx, "%zu error bar%s left out, since the size is missing", lacking,
                lacking == 1 ? " is" : "s are");
    sp_options_set(cx->pool, &bars.style, "style", sp_str("errorbars"));
    size_t first_object = source->plot->count;
    if (bars.polygons.count)
        sp_source_add(source, bars);
    return sp_map_rows(cx, source, first_object);
}

const sp_source_type sp_errorbars_source = {
    .words = "errorbars", .keys = "x|y|xerr|xminus|xplus|yerr|yminus|yplus", .fit = fit_errorbars};
