#include "server/fit/surface/lines.h"

#include "protocol/base/number.h"
#include "server/fit/series/parameterize.h"
#include "server/fit/surface/errors.h"

#include <stdlib.h>
#include <string.h>

/* Points closer than this share of the grid's size are one point, printed twice. */
static const double SAME_POINT = 1e-8;

static double size_of(const sp_grid *grid) {
    double size = 0;
    for (size_t c = 0; c < grid->width; c++) {
        sp_range range =
            sp_range_of(grid->values + c, grid->count[0] * grid->count[1], grid->width);
        size = fmax(size, range.high - range.low);
    }
    return size;
}

bool sp_grid_has_seam(const sp_grid *grid, size_t direction) {
    double near = SAME_POINT * size_of(grid);
    size_t matches = 0;
    for (size_t line = 0; line < grid->count[1 - direction]; line++) {
        const double *first = sp_grid_node(grid, direction, 0, line);
        const double *last = sp_grid_node(grid, direction, grid->count[direction] - 1, line);
        if (isnan(*first) && isnan(*last))
            continue;
        if (!(sp_distance(first, last, grid->width) <= near))
            return false;
        matches++;
    }
    return matches > 0 && grid->count[direction] > 3;
}

bool sp_grid_close(sp_context *cx, sp_grid *grid, size_t direction, sp_options options) {
    size_t count = grid->count[direction];
    const double *at = grid->at[direction];
    double period = sp_option_number(options, "period"), length = at ? at[count - 1] - at[0] : NAN;
    if (period < length * (1 - SAME_POINT))
        return sp_fail(cx, SP_USAGE, "--period %s is shorter than the grid, which spans %s",
                       sp_number_text(period).text, sp_number_text(length).text);
    bool repeated = isnan(period + length) ? sp_grid_has_seam(grid, direction)
                                           : period <= length * (1 + SAME_POINT);
    size_t total = repeated ? count : count + 1, *lines = SP_NEW(cx->pool, size_t, total);
    for (size_t i = 0; i + 1 < total; i++)
        lines[i] = i;
    *grid = sp_grid_select(cx->pool, grid, direction, lines, total);
    grid->closed[direction] = true;
    if (!at)
        return true;
    grid->at[direction] = memcpy(SP_NEW(cx->pool, double, total), at, count * sizeof *at);
    if (!repeated)
        grid->at[direction][count] =
            isnan(period) ? at[count - 1] + length / (double)(count - 1) : at[0] + period;
    return true;
}

/* Adds a line's parameter values to `sums`, unless it has a gap or is collapsed to a pole. */
static bool add_line(sp_pool *pool, const sp_grid *grid, size_t direction, size_t line,
                     sp_options options, bool approximating, double least_length, double *sums) {
    size_t count = grid->count[direction], width = grid->width;
    sp_samples samples = {.count = count,
                          .width = width,
                          .closed = grid->closed[direction],
                          .values = SP_NEW(pool, double, count *width)};
    double length = 0;
    for (size_t i = 0; i < count; i++) {
        double *point = samples.values + i * width;
        memcpy(point, sp_grid_node(grid, direction, i, line), width * sizeof *point);
        length += i ? sp_distance(point, point - width, width) : 0;
    }
    if (!(length > least_length))
        return false;
    const double *u = sp_parameterize(pool, &samples, options, approximating);
    for (size_t i = 0; i < count; i++)
        sums[i] += u[i];
    return true;
}

bool sp_grid_parameterize(sp_context *cx, sp_grid *grid, size_t direction, sp_options options,
                          bool approximating) {
    size_t count = grid->count[direction], used = 0, kept = 0;
    double *at = SP_NEW(cx->pool, double, count), least_length = SAME_POINT * size_of(grid);
    for (size_t line = 0; line < grid->count[1 - direction]; line++) {
        sp_pool *scratch = sp_pool_child(cx->pool);
        used += add_line(scratch, grid, direction, line, options, approximating, least_length, at);
        sp_pool_free(scratch);
    }
    if (used == 0)
        at = sp_even_values(cx->pool, (sp_range){0, 1}, count);
    size_t *lines = SP_NEW(cx->pool, size_t, count);
    double total = at[count - 1];
    for (size_t i = 0; i < count; i++)
        if (kept == 0 || at[i] / total > at[kept - 1]) {
            at[kept] = at[i] / total;
            lines[kept++] = i;
        }
    if (kept < count)
        *grid = sp_grid_select(cx->pool, grid, direction, lines, kept);
    grid->at[direction] = at;
    return sp_may_continue(cx);
}

typedef struct {
    double at;
    size_t line;
} placed_line;

static int compare_lines(const void *first, const void *second) {
    const placed_line *a = first, *b = second;
    return (a->at > b->at) - (a->at < b->at);
}

bool sp_grid_sort(sp_context *cx, sp_grid *grid, size_t direction, const char *name) {
    size_t given = grid->count[direction], count = 0;
    double *at = grid->at[direction];
    placed_line *placed = SP_NEW(cx->pool, placed_line, given);
    for (size_t i = 0; i < given; i++)
        if (!isnan(at[i]))
            placed[count++] = (placed_line){at[i], i};
    qsort(placed, count, sizeof *placed, compare_lines);
    size_t *lines = SP_NEW(cx->pool, size_t, count);
    bool moved = count < given;
    for (size_t i = 0; i < count; i++) {
        if (i > 0 && placed[i].at == placed[i - 1].at)
            return sp_fail(cx, SP_INVALID,
                           "lines %zu and %zu of the grid have the same %s; give each its own",
                           placed[i - 1].line + 1, placed[i].line + 1, name);
        at[i] = placed[i].at;
        lines[i] = placed[i].line;
        moved |= lines[i] != i;
    }
    if (moved)
        *grid = sp_grid_select(cx->pool, grid, direction, lines, count);
    grid->at[direction] = at;
    return true;
}
