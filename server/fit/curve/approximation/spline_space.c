#include "server/fit/curve/approximation/spline_space.h"

#include "server/numeric/gram.h"

#include <math.h>
#include <string.h>

sp_samples sp_samples_at(sp_pool *pool, const sp_samples *samples, const size_t *indices,
                         size_t count) {
    size_t width = samples->width, *rows = SP_NEW(pool, size_t, count);
    sp_samples chosen = *samples;
    chosen.count = count;
    chosen.u = SP_NEW(pool, double, count);
    chosen.values = sp_alloc(pool, count, width * sizeof(double));
    chosen.weights = samples->weights ? SP_NEW(pool, double, count) : NULL;
    chosen.rows = rows;
    for (size_t i = 0; i < count; i++) {
        rows[i] = sp_sample_row(samples, indices[i]);
        chosen.u[i] = samples->u[indices[i]];
        memcpy(chosen.values + i * width, samples->values + indices[i] * width,
               width * sizeof(double));
        if (chosen.weights)
            chosen.weights[i] = samples->weights[indices[i]];
    }
    return chosen;
}

sp_spline_space sp_space_on(sp_pool *pool, const sp_samples *samples, size_t degree,
                            const double *interior, size_t count) {
    sp_range domain = sp_samples_domain(samples);
    size_t spans = count + 1, last = spans + degree;
    sp_spline_space space = {.curve = {.degree = degree,
                                       .count = last,
                                       .dimension = samples->width,
                                       .knots = SP_NEW(pool, double, last + degree + 1)},
                             .closed = samples->closed,
                             .columns = samples->closed ? spans : last};
    double *knots = space.curve.knots, period = sp_width(domain);
    for (size_t i = 0; i < count; i++)
        knots[degree + 1 + i] = interior[i];
    knots[degree] = domain.low;
    knots[last] = domain.high;
    for (size_t i = 1; i <= degree; i++) {
        knots[degree - i] = space.closed ? knots[last - i] - period : domain.low;
        knots[last + i] = space.closed ? knots[degree + i] + period : domain.high;
    }
    return space;
}

static void place_row(const sp_spline_space *space, size_t first, sp_design *design, size_t row) {
    for (size_t k = 0; k < design->per_row; k++)
        design->places[row * design->per_row + k] = sp_space_column(space, first + k);
}

sp_design sp_space_design(sp_pool *pool, const sp_spline_space *space, const double *u,
                          size_t count) {
    const sp_curve *curve = &space->curve;
    size_t degree = curve->degree, span = degree;
    sp_design design = sp_design_new(pool, count, space->columns, degree + 1);
    for (size_t i = 0; i < count; i++) {
        span = sp_next_span(curve->knots, degree, curve->count, u[i], span);
        sp_basis(curve->knots, degree, span, u[i], design.entries + i * design.per_row);
        place_row(space, span - degree, &design, i);
    }
    return design;
}

/* The Cox-de Boor recurrence on polynomials. */
void sp_span_powers(const sp_curve *curve, size_t span, sp_range part, sp_span_matrix powers) {
    const double *knots = curve->knots + span;
    double length = knots[1] - knots[0];
    memset(powers, 0, (curve->degree + 1) * sizeof *powers);
    powers[0][0] = 1;
    for (size_t d = 1; d <= curve->degree; d++)
        for (size_t j = d; j-- > 0;) {
            double left = *(knots + 1 + j - d), inverse = 1 / (knots[1 + j] - left);
            double start = (knots[0] - left + part.low * length) * inverse;
            double slope = sp_width(part) * length * inverse;
            for (size_t k = d + 1; k-- > 0;) {
                double share = start * powers[k][j] + (k ? slope * powers[k - 1][j] : 0);
                powers[k][j + 1] += share;
                powers[k][j] -= share;
            }
        }
}

sp_design sp_space_turns(sp_pool *pool, const sp_spline_space *space) {
    const sp_curve *curve = &space->curve;
    const double *knots = curve->knots;
    size_t degree = curve->degree, rows = space->closed ? space->columns : space->columns - 2;
    sp_range domain = sp_curve_domain(curve);
    double unit = (double)degree * sp_width(domain);
    sp_design turns = sp_design_new(pool, rows, space->columns, 3);
    for (size_t i = 0; i < rows; i++) {
        double before = (knots[i + degree + 1] - knots[i + 1]) / unit;
        double after = (knots[i + degree + 2] - knots[i + 2]) / unit;
        double root = sqrt((before + after) / 2), *row = turns.entries + 3 * i;
        row[0] = 1 / before / root;
        row[2] = 1 / after / root;
        row[1] = -row[0] - row[2];
        place_row(space, i, &turns, i);
    }
    return turns;
}

sp_design sp_space_bending(sp_pool *pool, const sp_spline_space *space) {
    const sp_curve *curve = &space->curve;
    size_t degree = curve->degree, row = 0;
    if (degree == 1)
        return sp_space_turns(pool, space);
    sp_gauss_rule rule = sp_gauss_legendre(degree - 1);
    sp_range domain = sp_curve_domain(curve);
    sp_design bending =
        sp_design_new(pool, (curve->count - degree) * rule.count, space->columns, degree + 1);
    for (size_t span = degree; span < curve->count; span++) {
        double length = (curve->knots[span + 1] - curve->knots[span]) / sp_width(domain);
        if (!(length > 1e-60))
            continue;
        sp_span_matrix powers;
        sp_span_powers(curve, span, (sp_range){0, 1}, powers);
        for (size_t node = 0; node < rule.count; node++, row++) {
            double factor = sqrt(rule.weights[node] / length) / length;
            for (size_t k = 2; k <= degree; k++, factor *= rule.nodes[node])
                for (size_t j = 0; j <= degree; j++)
                    bending.entries[row * (degree + 1) + j] +=
                        factor * (double)(k * (k - 1)) * powers[k][j];
            place_row(space, span - degree, &bending, row);
        }
    }
    bending.rows = row;
    return bending;
}

sp_curve sp_space_curve(sp_pool *pool, const sp_spline_space *space, const double *points,
                        const double *weights) {
    sp_curve curve = space->curve;
    size_t width = curve.dimension;
    curve.points = SP_NEW(pool, double, curve.count *width);
    curve.weights = weights ? SP_NEW(pool, double, curve.count) : NULL;
    for (size_t i = 0; i < curve.count; i++) {
        size_t column = sp_space_column(space, i);
        memcpy(curve.points + i * width, points + column * width, width * sizeof *points);
        if (weights)
            curve.weights[i] = weights[column];
    }
    return curve;
}
