#include "server/fit/series/arrangement.h"

#include "protocol/nurbs/bounds.h"

#include <math.h>
#include <stdlib.h>

typedef enum {
    RISING,
    FALLING,
    UNORDERED
} direction;

static direction direction_of(const double *key, size_t count) {
    size_t ordered = 1;
    while (ordered < count && key[ordered] >= key[ordered - 1])
        ordered++;
    if (ordered >= count)
        return RISING;
    bool rises = false, falls = false;
    double last = NAN;
    for (size_t i = 0; i < count; i++) {
        rises |= key[i] > last;
        falls |= key[i] < last;
        last = isnan(key[i]) ? last : key[i];
    }
    return !falls ? RISING : !rises ? FALLING : UNORDERED;
}

static int compare_places(const void *a, const void *b, void *key) {
    size_t i = *(const size_t *)a, j = *(const size_t *)b;
    const double *values = key;
    return values[i] != values[j] ? (values[i] < values[j] ? -1 : 1) : (i > j) - (i < j);
}

/* Reversing keeps the gaps where they are; in a real sort a row without a key has no place. */
static sp_rows in_order(sp_pool *pool, const sp_rows *rows, double *key, direction found) {
    if (found == RISING)
        return *rows;
    size_t *places = SP_NEW(pool, size_t, rows->count), count = 0;
    for (size_t i = rows->count; i-- > 0;)
        if (found == FALLING || !isnan(key[i]))
            places[count++] = i;
    if (found == UNORDERED)
        qsort_r(places, count, sizeof *places, compare_places, key);
    return sp_rows_select(pool, rows, places, count);
}

sp_rows sp_rows_sorted(sp_pool *pool, const sp_rows *rows, double *key) {
    return in_order(pool, rows, key, direction_of(key, rows->count));
}

/* The length of the line through the complete rows, as it would look in a square plot. */
static double tour_length(const sp_rows *rows) {
    sp_box box = sp_box_empty();
    for (size_t i = 0; i < rows->count; i++)
        for (size_t c = 0; c < 2; c++)
            sp_range_include(&box.axis[c], rows->coordinate[c][i]);
    double length = 0;
    for (size_t i = 0, last = SIZE_MAX; i < rows->count; i++) {
        if (!sp_row_complete(rows, i))
            continue;
        double step[2] = {0, 0};
        for (size_t c = 0; c < 2 && last != SIZE_MAX; c++)
            if (box.axis[c].high > box.axis[c].low)
                step[c] =
                    (rows->coordinate[c][i] - rows->coordinate[c][last]) / sp_width(box.axis[c]);
        length += sqrt(step[0] * step[0] + step[1] * step[1]);
        last = i;
    }
    return length;
}

/* Whether x goes there and back in long runs, as round a hysteresis loop. Shuffled rows turn at
 * two steps of three, and a few misplaced rows take few steps against the rest. */
static bool sweeps_both_ways(const double *x, size_t count) {
    size_t steps[2] = {0, 0}, runs = 0;
    for (size_t i = 1, last = 2; i < count; i++) {
        if (!(x[i] < x[i - 1] || x[i] > x[i - 1]))
            continue;
        size_t way = x[i] > x[i - 1];
        steps[way]++;
        runs += way != last;
        last = way;
    }
    size_t all = steps[0] + steps[1];
    return all >= 3 * runs && 5 * SP_MIN(steps[0], steps[1]) >= all;
}

static bool ends_where_it_starts(const sp_rows *rows) {
    const double *x = rows->coordinate[0], *y = rows->coordinate[1];
    return x[0] == x[rows->count - 1] && y[0] == y[rows->count - 1];
}

/* Sorting a path makes it zigzag between its branches, which is mostly longer; sorting a shuffled
 * graph shortens it. */
static bool traces_a_path(const sp_rows *rows, const sp_rows *sorted) {
    return ends_where_it_starts(rows) || sweeps_both_ways(rows->coordinate[0], rows->count) ||
           tour_length(rows) < tour_length(sorted) * (1 - 1e-9);
}

static bool arrange_by_x(sp_context *cx, sp_rows *rows, bool must_be_graph) {
    double *x = rows->coordinate[0];
    direction found = rows->tidy ? RISING : direction_of(x, rows->count);
    sp_rows sorted = in_order(cx->pool, rows, x, found);
    if (found == UNORDERED && !must_be_graph) {
        if (traces_a_path(rows, &sorted)) {
            sp_warn(cx, "x is out of order and the rows trace a path, so they are joined as they "
                        "stand; --as graph sorts them");
            return false;
        }
        sp_warn(cx,
                "x is out of order, so the rows were sorted; --as path joins them as they stand");
    }
    *rows = sorted;
    return true;
}

/* The flag that only a path can heed, or NULL. */
static const char *reason_for_path(sp_pool *pool, const sp_rows *rows, sp_options options,
                                   bool *by_option) {
    static const char *const spacing[] = {"param", "exponent", "param_k", "metric"};
    for (size_t i = 0; i < SP_COUNT(spacing); i++)
        if ((*by_option = sp_option_given(options, spacing[i])))
            return sp_option_flag(pool, spacing[i]);
    return rows->t ? "-t" : rows->dimension == 3 ? "-z" : NULL;
}

/* Rows that are to be closed are an outline, unless they can be a periodic graph as they stand. */
static bool is_outline(const sp_rows *rows, sp_options options, bool approximating) {
    const double *x = rows->coordinate[0];
    if (!sp_option_is(options, "ends", "closed"))
        return false;
    bool repeats = false;
    for (size_t i = 1; i < rows->count; i++)
        repeats |= x[i] == x[i - 1];
    return direction_of(x, rows->count) == UNORDERED || (repeats && !approximating);
}

bool sp_rows_arrange(sp_context *cx, sp_rows *rows, sp_options options, bool approximating,
                     bool *graph) {
    bool must_be_graph = sp_option_is(options, "as", "graph"), by_option;
    const char *path_reason = reason_for_path(cx->pool, rows, options, &by_option);
    if (sp_option_is(options, "as", "matrix"))
        return sp_fail(cx, SP_USAGE, "--as matrix makes a surface, which `splineplot plot3d` fits");
    if (must_be_graph && path_reason)
        return sp_fail(
            cx, SP_USAGE,
            "%s is for paths, since a graph's parameter is x; leave out --as graph or %s",
            path_reason, path_reason);
    if (rows->t && by_option)
        return sp_fail(cx, SP_USAGE, "-t gives the parameter values, so leave out %s", path_reason);
    if (rows->t)
        *rows = sp_rows_sorted(cx->pool, rows, rows->t);
    must_be_graph |= sp_option_given(options, "period");
    *graph = !path_reason && !sp_option_is(options, "as", "path") &&
             (must_be_graph || !is_outline(rows, options, approximating)) &&
             arrange_by_x(cx, rows, must_be_graph);
    return true;
}
