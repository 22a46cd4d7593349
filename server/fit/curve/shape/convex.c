#include "server/fit/curve/shape/convex.h"

#include "server/fit/curve/shape/monotone.h"

#include <float.h>
#include <math.h>

typedef struct {
    double x, y;
} vector;

static double cross(vector a, vector b) {
    return a.x * b.y - a.y * b.x;
}

static vector point_of(const sp_samples *samples, size_t index) {
    const double *value = samples->values + index * samples->width;
    return samples->graph ? (vector){samples->u[index], value[0]} : (vector){value[0], value[1]};
}

static vector chord_of(const sp_samples *samples, size_t interval) {
    double first = sp_chord(samples, interval, 0);
    return samples->graph ? (vector){1, first} : (vector){first, sp_chord(samples, interval, 1)};
}

static vector derivative_of(const sp_samples *samples, const double *rows, size_t interval) {
    const double *row = rows + interval * samples->width;
    return samples->graph ? (vector){1, row[0]} : (vector){row[0], row[1]};
}

enum {
    REVERSAL = 2,
    OPEN_END
};

/* 1, -1, 0 for straight on, or one of the above. Each axis is scaled by the size of its
 * coordinates, so that their rounding is DBL_EPSILON and no product overflows. */
static int bend_at(const sp_samples *samples, size_t index) {
    size_t before = sp_interval_before(samples, index), after = sp_interval_after(samples, index);
    if (before == SIZE_MAX || after == SIZE_MAX)
        return OPEN_END;
    vector p[] = {point_of(samples, before), point_of(samples, before + 1),
                  point_of(samples, after), point_of(samples, after + 1)};
    vector size = {DBL_MIN, DBL_MIN};
    for (size_t k = 0; k < SP_COUNT(p); k++)
        size = (vector){fmax(size.x, fabs(p[k].x)), fmax(size.y, fabs(p[k].y))};
    vector a = {(p[1].x - p[0].x) / size.x, (p[1].y - p[0].y) / size.y};
    vector b = {(p[3].x - p[2].x) / size.x, (p[3].y - p[2].y) / size.y};
    if (fabs(cross(a, b)) > 4 * DBL_EPSILON * (fabs(a.x) + fabs(a.y) + fabs(b.x) + fabs(b.y)))
        return cross(a, b) > 0 ? 1 : -1;
    return a.x * b.x + a.y * b.y < 0 && !samples->graph ? REVERSAL : 0;
}

size_t sp_first_counter_bend(const sp_samples *samples, int *way) {
    for (size_t i = 1; i < samples->count; i++) {
        int bend = bend_at(samples, i);
        if (bend == REVERSAL || (*way && bend == -*way))
            return i;
        if (bend == 1 || bend == -1)
            *way = bend;
    }
    return 0;
}

/* Where the data's monotony is kept too, a chord along an axis leaves the curve no room. */
static bool is_straight(const sp_samples *samples, size_t interval, bool levelled) {
    vector chord = chord_of(samples, interval);
    return bend_at(samples, interval) == 0 || bend_at(samples, interval + 1) == 0 ||
           (levelled && (chord.x == 0 || chord.y == 0));
}

static void follow_chord(sp_chain *chain, size_t interval) {
    for (size_t c = 0, width = chain->samples->width; c < width; c++)
        chain->leaving[interval * width + c] = chain->arriving[interval * width + c] =
            sp_chord(chain->samples, interval, c);
}

/* The tension that keeps a piece's control polygon convex; NaN if its tangents allow none. */
static double needed_tension(const sp_chain *chain, size_t piece, int way) {
    vector chord = chord_of(chain->samples, piece);
    vector start = derivative_of(chain->samples, chain->leaving, piece);
    vector end = derivative_of(chain->samples, chain->arriving, piece);
    double scale = 1 / hypot(chord.x, chord.y);
    vector unit = {chord.x * scale, chord.y * scale};
    double lesser = fmin(way * cross(start, unit), way * cross(unit, end));
    double needed = way * cross((vector){start.x * scale, start.y * scale}, end) / lesser;
    return lesser > 0 && isfinite(needed) ? needed : NAN;
}

void sp_keep_convex(sp_pool *pool, sp_chain *chain, int way, sp_slope_rule rule) {
    const sp_samples *samples = chain->samples;
    bool levelled = samples->graph || sp_first_turn(samples) == 0;
    bool *straight = SP_NEW(pool, bool, chain->pieces);
    sp_estimate_slopes(chain, rule, levelled ? SP_LEVEL_AT_TURNS : SP_NEVER_LEVEL);
    for (size_t i = 0; i < chain->pieces; i++) {
        straight[i] = is_straight(samples, i, levelled);
        for (size_t c = 0; straight[i] && c < samples->width; c++) {
            sp_chain_set_slope(chain, i, c, sp_chord(samples, i, c));
            sp_chain_set_slope(chain, i + 1, c, sp_chord(samples, i, c));
        }
    }
    for (size_t i = 0; i < chain->pieces; i++) {
        double needed = straight[i] ? NAN : needed_tension(chain, i, way);
        if (isnan(needed))
            follow_chord(chain, i);
        else
            chain->v[i] = chain->w[i] = fmax(chain->v[i], needed);
    }
}

/* Schumaker's spline: the parabolas meet below the crossing of the tangents, along the chord. */
static sp_curve parabolas(sp_pool *pool, const sp_chain *chain) {
    const sp_samples *rows = chain->samples;
    sp_samples finer = {.width = 1,
                        .graph = true,
                        .u = SP_NEW(pool, double, 2 * rows->count),
                        .values = SP_NEW(pool, double, 2 * rows->count),
                        .count = 2 * rows->count - 1};
    sp_chain halves = sp_chain_new(pool, &finer);
    size_t at = 0;
    for (size_t i = 0; i < chain->pieces; i++, at++) {
        double start = chain->leaving[i], end = chain->arriving[i], chord = sp_chord(rows, i, 0);
        double joint = rows->u[i] + sp_gap(rows, i) * (end - chord) / (end - start);
        finer.u[at] = rows->u[i];
        finer.values[at] = rows->values[i];
        bool splits = joint > rows->u[i] && joint < rows->u[i + 1];
        halves.leaving[at] = splits ? start : chord;
        if (splits) {
            halves.arriving[at++] = chord;
            halves.leaving[at] = chord;
            finer.u[at] = joint;
            finer.values[at] = rows->values[i] + (start + chord) / 2 * (joint - rows->u[i]);
        }
        halves.arriving[at] = splits ? end : chord;
    }
    finer.u[at] = rows->u[chain->pieces];
    finer.values[at] = rows->values[chain->pieces];
    halves.pieces = at;
    return sp_chain_curve(pool, &halves);
}

sp_curve sp_polynomial_convex_curve(sp_pool *pool, const sp_chain *chain) {
    if (chain->samples->graph)
        return parabolas(pool, chain);
    sp_curve curve = sp_chain_curve(pool, chain);
    curve.weights = NULL;
    return curve;
}
