/* {"type": "surface_samples", "x": [...], "y": [...], "z": [...]}: rows that lie on a surface. */
#include "protocol/base/number.h"
#include "server/fit/series/columns.h"
#include "server/fit/surface/gridded.h"
#include "server/fit/surface/scattered.h"

#include <math.h>

/* Coordinates closer than this share of their range are one line of a grid. */
static const double SAME_LINE = 1e-9;
/* Rows that fill less of their lines' crossings are scattered, though rounded. */
static const double LEAST_FILLED = 0.5;

static bool read_columns(sp_context *cx, const sp_source *source, double *columns[3],
                         size_t *count) {
    sp_sent_columns sent = {.map = source->map};
    for (size_t axis = 0; axis < 3; axis++) {
        if (!sp_read_sent_column(cx, &sent, sp_axis_name(axis), &columns[axis]))
            return false;
        sp_take_logs(cx, source, axis, columns[axis], sent.count, 1);
    }
    *count = sent.count;
    return true;
}

/* The rows that have their first `needed` columns. */
static sp_scatter rows_with(sp_pool *pool, double *const columns[3], size_t count, size_t needed) {
    sp_scatter sites = {0,
                        1,
                        {SP_NEW(pool, double, count), SP_NEW(pool, double, count)},
                        SP_NEW(pool, double, count)};
    for (size_t i = 0; i < count; i++) {
        if (isnan(columns[0][i]) || isnan(columns[1][i]) || isnan(columns[needed - 1][i]))
            continue;
        sites.at[0][sites.count] = columns[0][i];
        sites.at[1][sites.count] = columns[1][i];
        sites.values[sites.count++] = columns[2][i];
    }
    return sites;
}

/* The lowest value of each cluster, rising. */
static double *lines_of(sp_pool *pool, const double *values, size_t rows, size_t *count) {
    double *lines = sp_copy(pool, values, rows, sizeof *values);
    sp_sort_numbers(lines, rows);
    double near = SAME_LINE * (lines[rows - 1] - lines[0]);
    *count = 1;
    for (size_t i = 1; i < rows; i++)
        if (lines[i] - lines[*count - 1] > near)
            lines[(*count)++] = lines[i];
    return lines;
}

static size_t line_of(const sp_grid *grid, size_t d, double value) {
    size_t last = grid->count[d] - 1;
    return value >= grid->at[d][last] ? last : sp_find_span(grid->at[d], 0, last, value);
}

/* Whether the rows, in any order, stand on most crossings of a grid, and no two on the same. */
static bool form_grid(sp_pool *pool, const sp_scatter *rows, sp_grid *grid) {
    *grid = (sp_grid){.width = 1};
    for (size_t d = 0; d < 2; d++)
        grid->at[d] = lines_of(pool, rows->at[d], rows->count, &grid->count[d]);
    size_t nodes = grid->count[0] * grid->count[1];
    bool few = SP_MIN(grid->count[0], grid->count[1]) < 4;
    if (SP_MIN(grid->count[0], grid->count[1]) < 2 ||
        (double)rows->count < (few ? 0.75 : LEAST_FILLED) * (double)nodes)
        return false;
    bool *taken = SP_NEW(pool, bool, nodes);
    grid->values = SP_NEW(pool, double, nodes);
    for (size_t node = 0; node < nodes; node++)
        grid->values[node] = NAN;
    for (size_t i = 0; i < rows->count; i++) {
        size_t node =
            line_of(grid, 0, rows->at[0][i]) * grid->count[1] + line_of(grid, 1, rows->at[1][i]);
        if (taken[node] && grid->values[node] != rows->values[i])
            return false;
        taken[node] = true;
        grid->values[node] = rows->values[i];
    }
    /* A staggered grid has no whole cell. */
    return rows->count == nodes || sp_trim_around_nodes(pool, grid, NULL, NULL).count > 0;
}

static bool fit_in_order(sp_context *cx, const sp_source *source, double *const columns[3],
                         size_t count) {
    sp_grid grid = {.width = 3, .values = SP_NEW(cx->pool, double, 3 * count)};
    for (size_t d = 0; d < 2; d++)
        grid.count[d] = sp_option_count(sp_options_along(cx->pool, source->fit, d), "grid");
    if (grid.count[0] * grid.count[1] != count) {
        sp_set_error(cx, SP_INVALID, "%zu lines of %zu points take %zu rows, but there are %zu",
                     grid.count[0], grid.count[1], grid.count[0] * grid.count[1], count);
        return sp_fail_in(cx, "fit.grid");
    }
    for (size_t i = 0; i < 3 * count; i++)
        grid.values[i] = columns[i % 3][i / 3];
    return sp_add_grid(cx, source, grid, "grid");
}

static bool fit_surface_samples(sp_context *cx, sp_source *source) {
    double *columns[3];
    size_t count = 0;
    if (!read_columns(cx, source, columns, &count))
        return false;
    if (sp_option_given(source->fit, "grid"))
        return fit_in_order(cx, source, columns, count);
    sp_scatter placed = rows_with(cx->pool, columns, count, 2),
               complete = rows_with(cx->pool, columns, count, 3);
    if (complete.count < 3)
        return sp_fail(
            cx, SP_INVALID,
            "a surface needs at least 3 rows with x, y and z, not %zu; --style points marks them",
            complete.count);
    sp_grid grid;
    bool gridded = form_grid(cx->pool, &placed, &grid);
    size_t lost = count - (gridded ? placed.count : complete.count);
    if (lost)
        sp_warn(cx, "%zu row%s with a missing value %s left out", lost, sp_plural(lost),
                lost == 1 ? "is" : "are");
    if (gridded)
        return sp_add_grid(cx, source, grid, "");
    sp_surface_fit fit;
    return sp_fit_scattered(cx, source, &complete, &fit) &&
           sp_add_surface(cx, source, &fit, (sp_object){0});
}

const sp_source_type sp_surface_samples_source = {
    .words = "surface_samples", .keys = "x|y|z", .fit = fit_surface_samples};
