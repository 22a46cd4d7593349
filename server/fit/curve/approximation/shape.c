#include "server/fit/curve/approximation/shape.h"

#include <float.h>
#include <math.h>

/* A polynomial is positive if its Bezier coefficients are. On whole spans that would rule out many
 * a good curve, such as x^2 on -1..1; on quarters it leaves out little. */
enum {
    PARTS = 4
};

static double *new_row(const sp_spline_space *space, size_t first, size_t count, sp_design *rows) {
    size_t at = rows->rows++ * rows->per_row;
    for (size_t k = 0; k < rows->per_row; k++)
        rows->places[at + k] = sp_space_column(space, first + SP_MIN(k, count - 1));
    return rows->entries + at;
}

/* Bezier coefficient `index` of the value (order 0) or the slope (1), but for a positive factor. */
static void add_coefficient(size_t degree, sp_span_matrix powers, size_t order, size_t index,
                            double sign, double *row) {
    double factor = sign;
    for (size_t k = 0; k <= index; k++) {
        for (size_t j = 0; j <= degree; j++)
            row[j] += factor * (order ? (double)(k + 1) : 1) * powers[k + order][j];
        if (k < index)
            factor *= (double)(index - k) / (double)(degree - order - k);
    }
}

static void add_sign_rows(const sp_spline_space *space, size_t order, double sign,
                          sp_design *rows) {
    const sp_curve *curve = &space->curve;
    size_t degree = curve->degree, last = degree - order, parts = last > 1 ? PARTS : 1;
    for (size_t span = degree; span < curve->count; span++)
        for (size_t part = 0; part < parts && curve->knots[span] < curve->knots[span + 1]; part++) {
            sp_span_matrix powers;
            sp_range range = {(double)part / (double)parts, (double)(part + 1) / (double)parts};
            sp_span_powers(curve, span, range, powers);
            /* Within a span, a part's first coefficient is the last of the part before. */
            for (size_t index = part > 0; index <= last; index++)
                add_coefficient(degree, powers, order, index, sign,
                                new_row(space, span - degree, degree + 1, rows));
        }
}

/* Up to degree 3, a spline is convex just if its control polygon is. */
static void add_turn_rows(sp_pool *pool, const sp_spline_space *space, double sign,
                          sp_design *rows) {
    sp_design turns = sp_space_turns(pool, space);
    for (size_t i = 0; i < turns.rows; i++) {
        double *row = new_row(space, i, 3, rows);
        for (size_t k = 0; k < 3; k++)
            row[k] = sign * turns.entries[3 * i + k];
    }
}

sp_bounds sp_shape_bounds(sp_pool *pool, const sp_spline_space *space, unsigned shapes) {
    if (!shapes)
        return (sp_bounds){0};
    size_t degree = space->curve.degree, most = space->curve.count * (2 * PARTS * degree + 3);
    sp_design rows = sp_design_new(pool, most, space->columns, SP_MAX(degree + 1, 3));
    rows.rows = 0;
    if (shapes & SP_POSITIVE)
        add_sign_rows(space, 0, 1, &rows);
    if (shapes & (SP_INCREASING | SP_DECREASING))
        add_sign_rows(space, 1, shapes & SP_INCREASING ? 1 : -1, &rows);
    if (shapes & (SP_CONVEX | SP_CONCAVE))
        add_turn_rows(pool, space, shapes & SP_CONVEX ? 1 : -1, &rows);
    return (sp_bounds){.rows = rows, .low = SP_NEW(pool, double, rows.rows)};
}

void sp_lift_above_zero(sp_pool *pool, const sp_spline_space *space, double *points) {
    sp_design rows = sp_shape_bounds(pool, space, SP_POSITIVE).rows;
    double *coefficients = SP_NEW(pool, double, rows.rows), lift = 0;
    sp_design_multiply(&rows, points, 1, coefficients);
    for (size_t i = 0; i < rows.rows; i++) {
        double size = 0;
        for (size_t at = i * rows.per_row; at < (i + 1) * rows.per_row; at++)
            size = fmax(size, fabs(points[rows.places[at]]));
        lift = fmax(lift, 16 * DBL_EPSILON * size - coefficients[i]);
    }
    for (size_t j = 0; j < space->columns; j++)
        points[j] += lift;
}
