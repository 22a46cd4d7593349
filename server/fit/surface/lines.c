#include "server/fit/surface/lines.h"

#include "protocol/base/number.h"
#include "server/fit/series/parameterize.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Values closer than this share of their range are one value, printed twice. */
static const double SAME_POINT = 1e-6;

/* How near two points must be in each coordinate to be the same. The axes may have different
 * units, but one that holds nothing but the others' rounding must not tell points apart. */
static void find_nearness(const sp_grid *grid, double near[3]) {
    double largest = 0;
    for (size_t c = 0; c < grid->width; c++) {
        sp_range range =
            sp_range_of(grid->values + c, grid->count[0] * grid->count[1], grid->width);
        near[c] = SAME_POINT * sp_width(range);
        largest = fmax(largest, sp_width(range));
    }
    for (size_t c = 0; c < grid->width; c++)
        near[c] = fmax(near[c], 1e-14 * largest);
}

/* False if either is missing. */
static bool same_point(const double *a, const double *b, size_t width, const double near[3]) {
    for (size_t c = 0; c < width; c++)
        if (!(fabs(a[c] - b[c]) <= near[c]))
            return false;
    return true;
}

bool sp_grid_has_seam(const sp_grid *grid, size_t direction) {
    double near[3] = {0};
    find_nearness(grid, near);
    size_t matches = 0;
    for (size_t line = 0; line < grid->count[1 - direction]; line++) {
        const double *first = sp_grid_node(grid, direction, 0, line);
        const double *last = sp_grid_node(grid, direction, grid->count[direction] - 1, line);
        if (isnan(*first) && isnan(*last))
            continue;
        if (!same_point(first, last, grid->width, near))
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
    if (repeated && count > 3 && !sp_grid_has_seam(grid, direction))
        sp_warn(cx, "the grid's last line lies one period after the first but differs from it, so "
                    "the first takes its place");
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
                     sp_options options, bool approximating, const double near[3], double *sums) {
    size_t count = grid->count[direction], width = grid->width;
    sp_samples samples = {.count = count,
                          .width = width,
                          .closed = grid->closed[direction],
                          .values = SP_NEW(pool, double, count *width)};
    bool pole = true;
    for (size_t i = 0; i < count; i++) {
        double *point = samples.values + i * width;
        memcpy(point, sp_grid_node(grid, direction, i, line), width * sizeof *point);
        if (isnan(*point))
            return false;
        pole &= same_point(point, samples.values, width, near);
    }
    if (pole)
        return false;
    const double *u = sp_parameterize(pool, &samples, options, approximating);
    for (size_t i = 0; i < count; i++)
        sums[i] += u[i];
    return true;
}

bool sp_grid_parameterize(sp_context *cx, sp_grid *grid, size_t direction, sp_options options,
                          bool approximating) {
    size_t count = grid->count[direction], used = 0, kept = 0;
    double *at = SP_NEW(cx->pool, double, count), near[3] = {0};
    find_nearness(grid, near);
    for (size_t line = 0; line < grid->count[1 - direction]; line++) {
        sp_pool *scratch = sp_pool_child(cx->pool);
        used += add_line(scratch, grid, direction, line, options, approximating, near, at);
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
