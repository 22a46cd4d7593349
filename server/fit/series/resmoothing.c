#include "server/fit/series/resmoothing.h"

#include "server/fit/curve/shape/monotone.h"

#include <math.h>
#include <string.h>

/* A sampler spends more points where a curve bends, so a smooth curve turns little at each, and by
 * about as much as at its neighbours. The angles are in radians: 35 and 6 degrees. */
static const double SHARP_TURN = 0.61, SLIGHT_TURN = 0.1, LONE_TURN_RATIO = 4;

static double chord(const sp_scaled_rows *line, size_t from, double step[3]) {
    for (size_t c = 0; c < 3; c++)
        step[c] = c < line->rows.dimension
                      ? (line->rows.coordinate[c][from + 1] - line->rows.coordinate[c][from]) *
                            line->scale[c]
                      : 0;
    return hypot(hypot(step[0], step[1]), step[2]);
}

static double turn_at(const sp_scaled_rows *line, size_t vertex) {
    if (vertex == 0 || vertex + 1 >= line->rows.count)
        return 0;
    double a[3], b[3], lengths = chord(line, vertex - 1, a) * chord(line, vertex, b);
    return acos(fmax(-1, fmin(1, (a[0] * b[0] + a[1] * b[1] + a[2] * b[2]) / lengths)));
}

size_t sp_next_corner(const sp_scaled_rows *line, size_t from) {
    size_t vertex = from + 1;
    for (double before = turn_at(line, from), turn = turn_at(line, vertex);
         vertex + 1 < line->rows.count; vertex++) {
        double after = turn_at(line, vertex + 1);
        if (turn > SHARP_TURN ||
            (turn > SLIGHT_TURN && turn > LONE_TURN_RATIO * fmax(before, after)))
            break;
        before = turn;
        turn = after;
    }
    return vertex;
}

/* The length along the polyline; a step too short to count beside the others is lengthened. */
static double *chord_lengths(sp_pool *pool, const sp_scaled_rows *line) {
    double *u = SP_NEW(pool, double, line->rows.count), step[3];
    for (size_t i = 1; i < line->rows.count; i++)
        u[i] = u[i - 1] + fmax(chord(line, i - 1, step), 1e-12 * (1 + u[i - 1]));
    return u;
}

static sp_curve polyline_curve(sp_pool *pool, const sp_rows *rows, const double *u) {
    sp_curve curve = sp_curve_new(pool, 1, rows->count, rows->dimension);
    curve.points = sp_rows_points(pool, rows, 0, rows->count);
    for (size_t i = 0; i < sp_curve_knot_count(&curve); i++)
        curve.knots[i] = u[SP_MIN(SP_MAX(i, 1) - 1, rows->count - 1)];
    return curve;
}

/* Both are chains of Bézier pieces with weight 1 at each vertex, so a run's simply goes in. */
static void paste(sp_curve *whole, size_t vertex, const sp_curve *run) {
    size_t at = 3 * vertex;
    memcpy(whole->points + at * whole->dimension, run->points,
           run->count * run->dimension * sizeof(double));
    memcpy(whole->knots + at + 1, run->knots + 1, (run->count + 3) * sizeof(double));
    for (size_t i = 0; i < run->count; i++)
        whole->weights[at + i] = run->weights ? run->weights[i] : 1;
}

sp_curve sp_curve_with_corners(sp_pool *pool, const sp_scaled_rows *line, bool *graph) {
    const sp_rows *rows = &line->rows;
    size_t last = rows->count - 1, vertex = 0;
    *graph = rows->dimension == 2;
    for (size_t i = 0; i < last; i++)
        *graph &= rows->coordinate[0][i] < rows->coordinate[0][i + 1];
    double *u = *graph ? rows->coordinate[0] : chord_lengths(pool, line);
    while (vertex < last && sp_next_corner(line, vertex) == vertex + 1)
        vertex++;
    if (vertex == last)
        return polyline_curve(pool, rows, u);
    sp_curve whole = sp_curve_new(pool, 3, 3 * last + 1, rows->dimension);
    whole.knots[0] = u[0];
    whole.weights = SP_NEW(pool, double, whole.count);
    for (size_t first = 0, corner; first < last; first = corner) {
        sp_pool *scratch = sp_pool_child(pool);
        corner = sp_next_corner(line, first);
        sp_samples run = {.count = corner - first + 1,
                          .width = *graph ? 1 : rows->dimension,
                          .graph = *graph,
                          .u = u + first};
        run.values =
            *graph ? rows->coordinate[1] + first : sp_rows_points(scratch, rows, first, run.count);
        sp_curve smooth = sp_monotone_curve(scratch, &run, (sp_options){0});
        paste(&whole, first, &smooth);
        sp_pool_free(scratch);
    }
    bool rational = false;
    for (size_t i = 0; i < whole.count; i++)
        rational |= whole.weights[i] != 1;
    whole.weights = rational ? whole.weights : NULL;
    return whole;
}
