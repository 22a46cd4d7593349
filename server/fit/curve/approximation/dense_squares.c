#include "server/fit/curve/approximation/dense_squares.h"

#include "server/fit/curve/approximation/power_sums.h"
#include "server/numeric/solve/least_squares.h"

enum {
    LEAST_ROWS_A_SPAN = 12,
    MOST_WIDTH = 3
};
/* Keeps eleven digits. Even rows give about 50 for a cubic, and 2000 for degree 7. */
static const double WORST_CONDITION = 2e4;

/* The first of the rows `from` to `count` at or beyond a knot. The search starts at a guess, since
 * a bisection of the whole would miss the cache at each step. */
static size_t first_beyond(const double *u, size_t from, size_t count, size_t guess, double knot) {
    size_t low = SP_MIN(guess, count), high = low;
    for (size_t step = 2; low > from && u[low - 1] >= knot; step *= 4)
        low -= SP_MIN(step, low - from);
    for (size_t step = 2; high < count && u[high] < knot; step *= 4)
        high += SP_MIN(step, count - high);
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (u[middle] < knot)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

typedef struct {
    const sp_samples *samples;
    const sp_spline_space *space;
    sp_symmetric normal;
    double *rhs; /* for the points less the first sample */
} equations;

static void add_products(equations *e, size_t span, sp_span_matrix basis, const double *sums) {
    size_t degree = e->space->curve.degree;
    for (size_t j = 0; j <= degree; j++) {
        double moments[SP_MAX_FIT_DEGREE + 1] = {0};
        for (size_t k = 0; k <= degree; k++)
            for (size_t l = 0; l <= degree; l++)
                moments[k] += sums[k + l] * basis[l][j];
        size_t column = sp_space_column(e->space, span - degree + j);
        for (size_t i = 0; i <= degree; i++) {
            size_t row = sp_space_column(e->space, span - degree + i);
            for (size_t k = 0; k <= degree && row >= column; k++)
                *sp_symmetric_at(&e->normal, row, column) += basis[k][i] * moments[k];
        }
    }
}

static void add_span(equations *e, size_t span, size_t first, size_t count) {
    const sp_samples *samples = e->samples;
    const sp_curve *curve = &e->space->curve;
    size_t degree = curve->degree, width = samples->width;
    double start = curve->knots[span], length = curve->knots[span + 1] - start;
    sp_span_rows rows = {.count = count,
                         .degree = degree,
                         .u = samples->u + first,
                         .weights = samples->weights ? samples->weights + first : NULL,
                         .stride = width,
                         .middle = start + length / 2,
                         .scale = 2 / length};
    double middle = (rows.middle - start) / length; /* not quite a half, if u has a large offset */
    sp_span_matrix basis;
    sp_span_powers(curve, span, (sp_range){middle, middle + 0.5}, basis);
    for (size_t c = 0; c < width; c++) {
        rows.values = samples->values + first * width + c;
        rows.offset = samples->values[c];
        sp_power_sums sums = sp_sum_powers(&rows);
        if (c == 0)
            add_products(e, span, basis, sums.powers);
        for (size_t j = 0; j <= degree; j++) {
            double *side = e->rhs + sp_space_column(e->space, span - degree + j) * width + c;
            for (size_t k = 0; k <= degree; k++)
                *side += basis[k][j] * sums.moments[k];
        }
    }
}

static bool solve(sp_pool *pool, equations *e, const bool *held, double *points) {
    const sp_curve *curve = &e->space->curve;
    size_t count = sp_data_count(e->samples), width = e->samples->width, columns = e->normal.size;
    for (size_t span = curve->degree, first = 0, rows = 0; span < curve->count; span++) {
        size_t end = span + 1 == curve->count ? count
                                              : first_beyond(e->samples->u, first, count,
                                                             first + rows, curve->knots[span + 1]);
        rows = end - first;
        if (rows)
            add_span(e, span, first, rows);
        first = end;
    }
    if (held) {
        double *known = SP_NEW(pool, double, columns *width);
        for (size_t i = 0; i < columns * width; i++)
            known[i] = held[i / width] ? points[i] - e->samples->values[i % width] : 0;
        sp_symmetric_multiply_add(&e->normal, -1, known, width, e->rhs);
        sp_hold_rhs(e->rhs, columns, width, held);
    }
    if (!(sp_factor_normal(pool, &e->normal, held) < WORST_CONDITION))
        return false;
    sp_symmetric_solve(pool, &e->normal, e->rhs, width);
    if (!sp_all_finite(e->rhs, columns * width))
        return false;
    for (size_t j = 0; j < columns; j++)
        for (size_t c = 0; c < width && !(held && held[j]); c++)
            points[j * width + c] = e->rhs[j * width + c] + e->samples->values[c];
    return true;
}

bool sp_dense_least_squares(sp_pool *pool, const sp_samples *samples, const sp_spline_space *space,
                            const bool *held, double *points) {
    size_t degree = space->curve.degree;
    if (samples->width > MOST_WIDTH ||
        samples->count < LEAST_ROWS_A_SPAN * (space->curve.count - degree))
        return false;
    sp_pool *scratch = sp_pool_child(pool);
    equations e = {samples, space,
                   sp_symmetric_new(scratch, space->columns, space->closed ? 2 * degree : degree),
                   SP_NEW(scratch, double, space->columns * samples->width)};
    bool solved = solve(scratch, &e, held, points);
    sp_pool_free(scratch);
    return solved;
}
