#include "server/fit/curve/interpolation/interpolant.h"

#include "protocol/nurbs/refine.h"
#include "server/fit/curve/interpolation/sites.h"
#include "server/numeric/band.h"
#include "server/numeric/solve/design.h"

#include <string.h>

enum {
    ROWS_BETWEEN_CHECKS = 1 << 16
};

/* What each end prescribes: `count` derivatives, from the order `first` up. */
typedef struct {
    size_t first, count;
} end_rule;

static end_rule rule_of(sp_ends ends, size_t degree, size_t samples) {
    size_t conditions = degree / 2;
    switch (ends) {
    case SP_ENDS_NATURAL:
        return (end_rule){2, conditions};
    case SP_ENDS_QUADRATIC: /* a quadratic is so already, and two samples settle no parabola */
        return samples == 2 ? (end_rule){2, conditions}
                            : (end_rule){3, degree > 2 ? conditions : 0};
    case SP_ENDS_MULTIPLE:
        return (end_rule){1, conditions};
    case SP_ENDS_BESSEL:
    case SP_ENDS_CLAMPED:
        return (end_rule){1, SP_MIN(1, conditions)};
    default:
        return (end_rule){0, 0};
    }
}

size_t sp_interpolant_degree(size_t count, size_t degree, sp_ends ends) {
    while (ends != SP_ENDS_CLOSED && count + 2 * rule_of(ends, degree, count).count <= degree)
        degree--;
    return degree;
}

/*
 * Gaussian elimination that takes the rows as they are made, so the matrix is never stored. A
 * collocation matrix is totally positive, which makes that stable without pivoting.
 * Of each row only the entries right of the diagonal are kept, divided by the pivot.
 */
typedef struct {
    size_t width, done;
    double *solution;
    double *upper, *upper_end; /* the kept entries, row after row */
    unsigned char *lengths;    /* how many each row has */
} elimination;

/* The next row has `count` entries from column `first` on, and ends no earlier than the last. */
static inline void eliminate(elimination *e, size_t first, double *entries, size_t count,
                             const double *side) {
    size_t row = e->done++, width = e->width, diagonal = row - first;
    double *solution = e->solution + row * width;
    const double *upper = e->upper_end;
    for (size_t j = first; j < row; j++)
        upper -= e->lengths[j];
    for (size_t c = 0; c < width; c++)
        solution[c] = side[c];
    for (size_t j = 0; j < diagonal; j++) {
        const double *earlier = e->solution + (first + j) * width;
        for (size_t k = 1; k <= e->lengths[first + j]; k++)
            entries[j + k] -= entries[j] * *upper++;
        for (size_t c = 0; c < width; c++)
            solution[c] -= entries[j] * earlier[c];
    }
    double inverse = 1 / entries[diagonal];
    for (size_t c = 0; c < width; c++)
        solution[c] *= inverse;
    while (count > diagonal + 1 && entries[count - 1] == 0)
        count--;
    e->lengths[row] = (unsigned char)(count - diagonal - 1);
    for (size_t k = diagonal + 1; k < count; k++)
        *e->upper_end++ = entries[k] * inverse;
}

/* On clamped knots, the first and the last control point are the samples there. */
static void pin_next_point(elimination *e, const double *value) {
    memcpy(e->solution + e->done++ * e->width, value, e->width * sizeof *value);
}

static void substitute_back(const elimination *e) {
    const double *upper = e->upper_end;
    size_t width = e->width;
    for (size_t row = e->done; row-- > 0;) {
        double *solution = e->solution + row * width;
        upper -= e->lengths[row];
        for (size_t k = 0; k < e->lengths[row]; k++)
            for (size_t c = 0; c < width; c++)
                solution[c] -= upper[k] * solution[(k + 1) * width + c];
    }
}

/* The row that sets a derivative at the start (end 0) or the finish to `values`, or to zero. It is
 * taken in units of the end span, where no power of the user's units can overflow. */
static void eliminate_end_row(elimination *e, const sp_curve *curve, size_t end, size_t order,
                              const double *values, double *room) {
    size_t degree = curve->degree, span = end ? curve->count - 1 : degree;
    double knots[2 * SP_MAX_DEGREE + 2], entries[SP_MAX_DEGREE + 1];
    double start = curve->knots[span], length = curve->knots[span + 1] - start;
    for (size_t i = 0; i <= 2 * degree + 1; i++)
        knots[i] = (curve->knots[span - degree + i] - start) / length;
    sp_basis_derivative(knots, degree, degree, (double)end, order, entries);
    for (size_t c = 0; c < e->width; c++)
        room[c] = values ? values[end * e->width + c] * length : 0;
    eliminate(e, span - degree, entries, degree + 1, room);
}

/* `count` cubic rows at simple knots, after a row that kept one entry: the bulk of
 * the commonest case, as a tridiagonal sweep. `knots[0]` is the first one's own knot. */
static void eliminate_cubic_rows(elimination *e, const double *knots, const double *rhs,
                                 size_t count) {
    size_t width = e->width;
    double *solution = e->solution + e->done * width, upper = e->upper_end[-1];
    for (const double *t = knots; t < knots + count; t++) {
        double before = t[0] - t[-1], after = t[1] - t[0], share = 1 / (t[1] - t[-1]);
        double left = (after * share) * (after / (t[1] - t[-2]));
        double right = (before * share) * (before / (t[2] - t[-1]));
        double inverse = 1 / ((1 - left - right) - left * upper);
        const double *earlier = solution - width;
        for (size_t c = 0; c < width; c++)
            solution[c] = (rhs[c] - left * earlier[c]) * inverse;
        *e->upper_end++ = upper = right * inverse;
        solution += width;
        rhs += width;
    }
    memset(e->lengths + e->done, 1, count);
    e->done += count;
}

static bool eliminate_inner_rows(sp_context *cx, elimination *e, const sp_samples *samples,
                                 const sp_curve *curve) {
    size_t degree = curve->degree, span = degree, last = samples->count - 1, checked = 0;
    for (size_t i = 1, count; i < last; i += count) {
        const double *side = samples->values + i * samples->width;
        span = sp_next_span(curve->knots, degree, curve->count, samples->u[i], span);
        bool bulk = degree == 3 && i > 2 && i + 2 < last && e->lengths[e->done - 1] == 1;
        count = bulk ? SP_MIN(last - 2 - i, ROWS_BETWEEN_CHECKS) : 1;
        if (bulk) {
            eliminate_cubic_rows(e, curve->knots + span, side, count);
        } else {
            double entries[SP_MAX_DEGREE + 1];
            sp_basis(curve->knots, degree, span, samples->u[i], entries);
            if (e->done + degree < span || e->done > span)
                return false;
            eliminate(e, span - degree, entries, degree + 1, side);
        }
        if (i - checked >= ROWS_BETWEEN_CHECKS && (checked = i, !sp_may_continue(cx)))
            return false;
    }
    return true;
}

/* The derivatives at both ends of the parabolas through the three outermost samples. */
static double *bessel_tangents(sp_pool *pool, const sp_samples *samples) {
    size_t width = samples->width, last = samples->count - 1;
    double *tangents = SP_NEW(pool, double, 2 * width);
    const double *u = samples->u;
    for (size_t end = 0; end < 2; end++) {
        size_t a = end ? last : 0, b = end ? last - 1 : 1, far = last == 1 ? a : end ? last - 2 : 2;
        double share = last == 1 ? 0 : (u[b] - u[a]) / (u[far] - u[a]);
        for (size_t c = 0; c < width; c++) {
            const double *y = samples->values + c;
            double outer = (y[b * width] - y[a * width]) / (u[b] - u[a]);
            double inner = (y[far * width] - y[b * width]) / (u[far] - u[b]);
            tangents[end * width + c] = outer + (outer - inner) * share;
        }
    }
    return tangents;
}

static bool solve_open(sp_context *cx, const sp_samples *samples, end_rule rule,
                       const double *tangents, sp_curve *curve) {
    size_t width = samples->width, degree = curve->degree;
    /* Only the rows near the ends keep more than half the degree. */
    size_t kept = curve->count * (degree / 2 + (degree != 3)) + 4 * degree * degree;
    double *upper = sp_resize(cx->pool, NULL, kept, sizeof(double)),
           *room = SP_NEW(cx->pool, double, width);
    elimination e = {width, 0,     curve->points,
                     upper, upper, SP_NEW(cx->pool, unsigned char, curve->count)};
    pin_next_point(&e, samples->values);
    for (size_t k = 0; k < rule.count; k++)
        eliminate_end_row(&e, curve, 0, rule.first + k, tangents, room);
    if (!eliminate_inner_rows(cx, &e, samples, curve))
        return false;
    for (size_t k = rule.count; k-- > 0;)
        eliminate_end_row(&e, curve, 1, rule.first + k, tangents, room);
    pin_next_point(&e, samples->values + (samples->count - 1) * width);
    substitute_back(&e);
    return true;
}

static bool solve_closed(sp_context *cx, const sp_samples *samples, size_t degree,
                         sp_curve *periodic) {
    size_t period = samples->count - 1, width = samples->width, half = degree / 2;
    *periodic = sp_periodic_curve_on_sites(cx->pool, degree, width, samples->u, samples->count);
    sp_band matrix = sp_band_new(cx->pool, period, 2 * half, 2 * half);
    double *rhs = SP_NEW(cx->pool, double, period *width);
    for (size_t i = 0; i < period; i++) {
        double basis[SP_MAX_DEGREE + 1];
        size_t row = sp_ring_column(i + half, period);
        sp_basis(periodic->knots, degree, i + degree, samples->u[i], basis);
        for (size_t k = 0; k <= 2 * half; k++)
            *sp_band_at(&matrix, row, sp_ring_column(i + k, period)) += basis[k];
        memcpy(rhs + row * width, samples->values + i * width, width * sizeof *rhs);
    }
    if (!sp_may_continue(cx) || !sp_band_solve(cx->pool, &matrix, rhs, width))
        return false;
    for (size_t i = 0; i < period; i++)
        for (size_t copy = i; copy < periodic->count; copy += period)
            memcpy(periodic->points + copy * width, rhs + sp_ring_column(i, period) * width,
                   width * sizeof *rhs);
    return true;
}

bool sp_interpolant(sp_context *cx, const sp_samples *samples, size_t degree, sp_ends ends,
                    const double *tangents, sp_curve *curve) {
    sp_pool *outer = sp_scratch_begin(cx);
    bool solved;
    if (ends == SP_ENDS_CLOSED) {
        sp_curve periodic;
        solved = solve_closed(cx, samples, degree, &periodic);
        if (solved)
            *curve = sp_curve_section(outer, &periodic,
                                      (sp_range){samples->u[0], samples->u[samples->count - 1]});
    } else {
        end_rule rule = rule_of(ends, degree, samples->count);
        *curve = sp_curve_on_sites(outer, degree, samples->width, samples->u, samples->count,
                                   degree / 2 - rule.count);
        tangents = ends == SP_ENDS_BESSEL    ? bessel_tangents(cx->pool, samples)
                   : ends == SP_ENDS_CLAMPED ? tangents
                                             : NULL;
        solved = solve_open(cx, samples, rule, tangents, curve);
    }
    sp_scratch_end(cx, outer);
    return (solved && sp_all_finite(curve->points, curve->count * curve->dimension)) ||
           sp_fail(cx, SP_FIT_FAILED,
                   "the rows are too unevenly spaced for degree %zu; lower --degree or use "
                   "--method auto",
                   degree);
}
