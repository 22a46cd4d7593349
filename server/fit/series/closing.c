#include "server/fit/series/closing.h"

#include "server/fit/series/arrangement.h"
#include "server/numeric/values.h"

#include <math.h>

/* Rows that differ by less than this share of the data's extent are the same row, printed twice. */
static const double SAME = 1e-6;

/* A graph's x is its parameter, and no part of what repeats. */
static bool last_repeats_first(const sp_rows *rows, bool graph) {
    for (size_t c = graph; c < rows->dimension; c++) {
        const double *column = rows->coordinate[c];
        sp_range range = sp_range_of(column, rows->count, 1);
        if (fabs(column[rows->count - 1] - column[0]) > SAME * sp_width(range))
            return false;
    }
    return rows->count > 1;
}

/* Whether one more step from either end comes much nearer to the other end than the ends are to
 * each other: then the rows stop a step short of a period, rather than measure the seam twice. */
static bool stops_a_step_short(const sp_rows *rows, bool graph) {
    size_t last = rows->count - 1;
    double gap = 0, onwards = 0, backwards = 0;
    for (size_t c = graph; c < rows->dimension; c++) {
        const double *v = rows->coordinate[c];
        gap = hypot(gap, v[0] - v[last]);
        onwards = hypot(onwards, 2 * v[last] - v[last - 1] - v[0]);
        backwards = hypot(backwards, 2 * v[0] - v[1] - v[last]);
    }
    return fmax(onwards, backwards) < gap / 2;
}

static double **key_of(sp_rows *rows, bool graph) {
    return graph ? &rows->coordinate[0] : &rows->t;
}

/* The first `kept` rows and then the first again. */
static void append_first(sp_pool *pool, sp_rows *rows, size_t kept) {
    size_t *places = SP_NEW(pool, size_t, kept + 1);
    for (size_t i = 0; i < kept; i++)
        places[i] = i;
    *rows = sp_rows_select(pool, rows, places, kept + 1);
}

/* Phases that differ by rounding alone become one, or an interpolant would leap between them. */
static void fold(sp_pool *pool, sp_rows *rows, bool graph, double period) {
    double *key = *key_of(rows, graph) =
        sp_copy(pool, *key_of(rows, graph), rows->count, sizeof(double));
    double start = key[0],
           noise = 1e-9 * period + 1e-14 * fmax(fabs(start), fabs(key[rows->count - 1]));
    for (size_t i = 0; i < rows->count; i++) {
        double phase = fmod(key[i] - start, period);
        if (key[i] - start > period - noise)
            key[i] = phase > period - noise ? start : start + phase;
    }
    *rows = sp_rows_sorted(pool, rows, key);
    key = *key_of(rows, graph);
    for (size_t i = 1; i < rows->count; i++)
        key[i] = key[i] - key[i - 1] <= noise ? key[i - 1] : key[i];
}

static double guess_seam(sp_context *cx, sp_rows *rows, bool graph, bool approximating) {
    const double *key = *key_of(rows, graph);
    size_t distinct = 1, last = rows->count - 1;
    for (size_t i = 1; i <= last; i++)
        distinct += key[i] != key[i - 1];
    bool longer = !approximating || stops_a_step_short(rows, graph);
    double seam = key[last] + (longer ? (key[last] - key[0]) / (double)(distinct - 1) : 0);
    sp_warn(cx,
            "the last row does not repeat the first, so the period is taken to be %g, %s; --period "
            "sets it%s",
            seam - key[0],
            longer ? "one step more than the rows cover" : "as much as the rows cover",
            graph ? ", and --as path closes an outline instead" : "");
    return seam;
}

bool sp_rows_close(sp_context *cx, sp_rows *rows, bool graph, bool approximating,
                   sp_options options) {
    const double *key = *key_of(rows, graph);
    size_t count = rows->count;
    double period = sp_option_number(options, "period");
    if (!key && !isnan(period))
        return sp_fail(cx, SP_USAGE,
                       "--period is for a graph, or a path with -t; an outline closes without it");
    bool repeated = last_repeats_first(rows, graph);
    if (!key) {
        append_first(cx->pool, rows, count - repeated);
        return true;
    }
    double seam = key[count - 1];
    if (!isnan(period)) {
        seam = key[0] + period;
        if (seam == key[0])
            return sp_fail(cx, SP_USAGE, "--period %g is too short to tell apart from 0 at %g",
                           period, key[0]);
        repeated = repeated && fabs(key[count - 1] - seam) <= SAME * period;
        rows->count -= repeated;
        fold(cx->pool, rows, graph, period);
    } else if (!repeated && seam > key[0]) {
        seam = guess_seam(cx, rows, graph, approximating);
    }
    append_first(cx->pool, rows, count - repeated);
    (*key_of(rows, graph))[rows->count - 1] = seam;
    return true;
}
