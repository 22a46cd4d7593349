/* {"type": "matrix", "z": [[...], ...]}: heights. {"type": "grid", "points": ...}: points. */
#include "server/fit/surface/gridded.h"
#include "server/fit/surface/lines.h"

#include <string.h>

static bool read_row(sp_context *cx, sp_value given, sp_grid *grid, size_t row, sp_pool *lasting) {
    sp_numbers numbers;
    size_t width = grid->width;
    if (width == 1 ? !sp_read_numbers(cx, given, SP_MAY_BE_MISSING, &numbers)
                   : !sp_read_rows(cx, given, SP_MAY_BE_MISSING, &width, &numbers))
        return false;
    if (row == 0) {
        grid->count[1] = numbers.count / width;
        grid->values = sp_resize(lasting, NULL, grid->count[0], numbers.count * sizeof(double) + 1);
    }
    if (numbers.count != grid->count[1] * width)
        return sp_fail(cx, SP_INVALID,
                       "row %zu has %zu %s but the first has %zu; make all rows equally long, with "
                       "null where one is missing",
                       row + 1, numbers.count / width, width == 1 ? "values" : "points",
                       grid->count[1]);
    memcpy(sp_grid_node(grid, 0, row, 0), numbers.items, numbers.count * sizeof(double));
    return true;
}

static bool read_values(sp_context *cx, sp_value rows, sp_grid *grid) {
    if (!sp_is_list(rows) || sp_length(rows) == 0)
        return sp_fail(cx, SP_INVALID, "expected a list of rows, not %s",
                       sp_describe(cx->pool, rows));
    grid->count[0] = sp_length(rows);
    for (size_t i = 0; i < grid->count[0]; i++) {
        sp_pool *outer = sp_scratch_begin(cx);
        bool read = read_row(cx, sp_item(rows, i), grid, i, outer);
        sp_scratch_end(cx, outer);
        if (!read)
            return sp_fail_in(cx, "[%zu]", i);
    }
    return true;
}

/* Leaves the direction without parameter values if the key is absent. */
static bool read_lines(sp_context *cx, sp_value map, const char *key, size_t d, sp_grid *grid) {
    sp_numbers at;
    if (sp_is_nil(sp_get(map, key)))
        return true;
    if (!sp_read_numbers(cx, sp_get(map, key), SP_ALL_FINITE, &at) ||
        (at.count != grid->count[d] &&
         !sp_fail(cx, SP_INVALID, "%s has %zu value%s; give %zu, one for each %s", key, at.count,
                  sp_plural(at.count), grid->count[d], d ? "entry of a row" : "row")))
        return sp_fail_in(cx, "%s", key);
    grid->at[d] = at.items;
    return true;
}

static bool read_even_lines(sp_context *cx, sp_value ranges, size_t d, sp_grid *grid) {
    sp_numbers ends = {(double[]){1, (double)grid->count[d]}, 2};
    if (!sp_is_nil(ranges) && grid->at[d])
        return sp_fail(cx, SP_INVALID, "give \"range\" or \"x\" and \"y\", not both");
    if (!sp_is_nil(ranges) && !sp_read_numbers(cx, sp_item(ranges, d), SP_ALL_FINITE, &ends))
        return sp_fail_in(cx, "[%zu]", d);
    if (ends.count != 2 || sp_length(ranges) > 2)
        return sp_fail(cx, SP_INVALID, "expected two ranges, as [[0, 1], [0, 2]]");
    if (!grid->at[d])
        grid->at[d] =
            sp_even_values(cx->pool, (sp_range){ends.items[0], ends.items[1]}, grid->count[d]);
    return true;
}

static bool read_matrix(sp_context *cx, const sp_source *source, sp_grid *grid) {
    if (!sp_check_keys(cx, source->map, "type|series|fit|style|x|y|z|range"))
        return false;
    if (!read_values(cx, sp_get(source->map, "z"), grid))
        return sp_fail_in(cx, "z");
    sp_take_logs(cx, source, 2, grid->values, grid->count[0] * grid->count[1], 1);
    for (size_t d = 0; d < 2; d++) {
        if (!read_lines(cx, source->map, sp_axis_name(d), d, grid))
            return false;
        if (!read_even_lines(cx, sp_get(source->map, "range"), d, grid))
            return sp_fail_in(cx, "range");
        sp_take_logs(cx, source, d, grid->at[d], grid->count[d], 1);
        if (!sp_grid_sort(cx, grid, d, sp_axis_name(d)))
            return sp_fail_in(cx, "%s", sp_axis_name(d));
    }
    return true;
}

static bool read_points(sp_context *cx, const sp_source *source, sp_grid *grid) {
    if (!sp_check_keys(cx, source->map, "type|series|fit|style|points|u|v"))
        return false;
    if (!read_values(cx, sp_get(source->map, "points"), grid))
        return sp_fail_in(cx, "points");
    for (size_t axis = 0; axis < 3; axis++)
        sp_take_logs(cx, source, axis, grid->values + axis, grid->count[0] * grid->count[1], 3);
    for (size_t d = 0; d < 2; d++) {
        const char *key = d ? "v" : "u";
        if (!read_lines(cx, source->map, key, d, grid))
            return false;
        if (grid->at[d] && !sp_grid_sort(cx, grid, d, key))
            return sp_fail_in(cx, "%s", key);
    }
    return true;
}

static bool fit_grid(sp_context *cx, sp_source *source) {
    sp_grid grid = {.width = sp_is_word(sp_get(source->map, "type"), "matrix") ? 1 : 3};
    return (grid.width == 1 ? read_matrix : read_points)(cx, source, &grid) &&
           sp_add_grid(cx, source, grid, "");
}

const sp_source_type sp_grid_source = {
    .words = "matrix|grid", .keys = "x|y|z|range|points|u|v", .fit = fit_grid};
