#include "server/fit/series/valued_points.h"

#include "protocol/plot/view.h"
#include "server/fit/series/columns.h"
#include "server/fit/series/polar.h"

#include <math.h>

static bool check_request(sp_context *cx, const sp_source *source, const sp_rows *rows) {
    if (rows->dimension != 2)
        return sp_fail(
            cx, SP_USAGE,
            "--color-by and --size-by are for points in the plane; leave them out, or -z");
    if (sp_length(source->fit.map) > 0 || (sp_option_given(source->style, "style") &&
                                           !sp_option_is(source->style, "style", "points")))
        return sp_fail(cx, SP_USAGE,
                       "--color-by and --size-by draw points alone; for a curve too, name the file "
                       "again with its style or fit");
    return true;
}

static void note(sp_context *cx, size_t count, const char *reason) {
    if (count)
        sp_warn(cx, "left out %zu row%s with %s", count, sp_plural(count), reason);
}

/* Moves the values of the rows that stay to the front of their lists. */
static void keep_rows(sp_context *cx, const sp_rows *rows, sp_object *object) {
    double *colors = object->color_values, *sizes = object->size_values;
    size_t kept = 0, missing = 0, negative = 0, not_positive = 0;
    for (size_t i = 0; i < rows->count; i++) {
        double x = rows->coordinate[0][i], y = rows->coordinate[1][i];
        if (isnan(x) || isnan(y) || (colors && isnan(colors[i])) || (sizes && isnan(sizes[i]))) {
            missing++;
        } else if (sizes && sizes[i] < 0) {
            negative++;
        } else if ((object->log[0] && x <= 0) || (object->log[1] && y <= 0)) {
            not_positive++;
        } else {
            object->points.points[2 * kept] = object->log[0] ? log10(x) : x;
            object->points.points[2 * kept + 1] = object->log[1] ? log10(y) : y;
            if (colors)
                colors[kept] = colors[i];
            if (sizes)
                sizes[kept] = sizes[i];
            kept++;
        }
    }
    object->points.count = kept;
    note(cx, missing, "a missing value");
    note(cx, negative, "a negative size");
    note(cx, not_positive, "a value of zero or less on a logarithmic axis");
}

bool sp_add_valued_points(sp_context *cx, const sp_source *source, sp_rows rows) {
    sp_sent_columns columns = {source->map, "y", rows.count};
    sp_value label = sp_get(source->map, "size_label");
    sp_object object = {.type = SP_POINTS, .dimension = 2};
    if (!check_request(cx, source, &rows) ||
        !sp_read_optional_column(cx, &columns, "color_values", &object.color_values) ||
        !sp_read_optional_column(cx, &columns, "size_values", &object.size_values))
        return false;
    if (!sp_is_nil(label) && !sp_read_text(cx, label, &object.size_label))
        return sp_fail_in(cx, "size_label");
    for (size_t axis = 0; axis < 2; axis++)
        object.log[axis] = sp_axis_is_log(source->plot->options, axis);
    object.points.points = sp_resize(cx->pool, NULL, rows.count, 2 * sizeof(double));
    keep_rows(cx, &rows, &object);
    if (object.points.count == 0)
        return sp_fail(cx, SP_INVALID,
                       "no row can be drawn: each needs all its values, a size of at least 0, and "
                       "more than 0 on a logarithmic axis");
    sp_options_set(cx->pool, &object.style, "style", sp_str("points"));
    sp_source_add(source, object);
    return sp_map_rows(cx, source, source->plot->count - 1);
}
