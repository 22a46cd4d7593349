#include "server/fit/curve/shape/chain.h"

sp_chain sp_chain_new(sp_pool *pool, const sp_samples *samples) {
    size_t pieces = samples->count - 1;
    sp_chain chain = {.samples = samples,
                      .pieces = pieces,
                      .leaving = SP_NEW(pool, double, pieces * samples->width),
                      .arriving = SP_NEW(pool, double, pieces * samples->width),
                      .v = SP_NEW(pool, double, pieces),
                      .w = SP_NEW(pool, double, pieces)};
    for (size_t i = 0; i < pieces; i++)
        chain.v[i] = chain.w[i] = 3;
    return chain;
}

void sp_chain_set_slope(sp_chain *chain, size_t index, size_t c, double slope) {
    const sp_samples *samples = chain->samples;
    size_t before = sp_interval_before(samples, index), after = sp_interval_after(samples, index);
    if (before != SIZE_MAX)
        chain->arriving[before * samples->width + c] = slope;
    if (after != SIZE_MAX)
        chain->leaving[after * samples->width + c] = slope;
}

/* The Bézier values of one coordinate of a piece, whose weights are 1, v/3, w/3 and 1. */
static void cubic_values(const sp_chain *chain, size_t piece, size_t c, double values[5]) {
    const sp_samples *samples = chain->samples;
    size_t at = piece * samples->width + c;
    double step = sp_gap(samples, piece);
    values[0] = samples->values[at];
    values[3] = samples->values[at + samples->width];
    values[1] = values[0] + step / chain->v[piece] * chain->leaving[at];
    values[2] = values[3] - step / chain->w[piece] * chain->arriving[at];
}

/* The same piece with numerator and denominator one degree up. */
static void raise_degree(double v, double w, double values[5]) {
    const double q[] = {1, v, w, 1};
    values[4] = values[3];
    for (size_t k = 3; k > 0; k--)
        values[k] = values[k - 1] + q[k] / (q[k] + q[k - 1]) * (values[k] - values[k - 1]);
}

/* The values that make x the parameter. */
static void abscissae(const sp_chain *chain, size_t piece, size_t degree, double values[5]) {
    double start = chain->samples->u[piece], end = chain->samples->u[piece + 1], step = end - start;
    double v = chain->v[piece], w = chain->w[piece];
    values[0] = start;
    values[1] = start + step / (degree == 3 ? v : v + 1);
    values[2] = start + step * v / (v + w);
    values[degree - 1] = end - step / (degree == 3 ? w : w + 1);
    values[degree] = end;
}

static void set_piece(const sp_chain *chain, size_t piece, sp_curve *curve) {
    size_t degree = curve->degree, first = degree * piece, lifted = chain->samples->graph;
    double v = chain->v[piece], w = chain->w[piece], values[5] = {0};
    for (size_t c = 0; c < curve->dimension; c++) {
        if (c < lifted)
            abscissae(chain, piece, degree, values);
        else
            cubic_values(chain, piece, c - lifted, values);
        if (c >= lifted && degree == 4)
            raise_degree(v, w, values);
        for (size_t k = 0; k <= degree; k++)
            curve->points[(first + k) * curve->dimension + c] = values[k];
    }
    const double weights[][5] = {{1, v / 3, w / 3, 1},
                                 {1, (v + 1) / 4, (v + w) / 6, (w + 1) / 4, 1}};
    for (size_t k = 0; curve->weights && k <= SP_MIN(degree, 4); k++)
        curve->weights[first + k] = weights[degree == 4][k];
}

sp_curve sp_chain_curve(sp_pool *pool, const sp_chain *chain) {
    const sp_samples *samples = chain->samples;
    bool rational = false, biased = false;
    for (size_t i = 0; i < chain->pieces; i++) {
        rational |= chain->v[i] != 3 || chain->w[i] != 3;
        biased |= chain->v[i] != chain->w[i];
    }
    size_t degree = samples->graph && biased ? 4 : 3;
    sp_curve curve =
        sp_curve_new(pool, degree, degree * chain->pieces + 1, samples->width + samples->graph);
    curve.weights = rational ? SP_NEW(pool, double, curve.count) : NULL;
    for (size_t i = 0; i < sp_curve_knot_count(&curve); i++)
        curve.knots[i] = samples->u[i == 0 ? 0 : SP_MIN((i - 1) / degree, chain->pieces)];
    for (size_t i = 0; i < chain->pieces; i++)
        set_piece(chain, i, &curve);
    return curve;
}
