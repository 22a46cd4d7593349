#include "server/fit/formula/function/projection.h"

/* The common part of a knot span and a polynomial, on which both are polynomials. Places are
 * measured from the start of each, so that a large offset costs no digits. */
typedef struct {
    const sp_smooth_run *run;
    const sp_curve *curve;
    const sp_polynomial *poly;
    size_t span;
    sp_range range;
    double span_length;
    double knots[2 * SP_MAX_FIT_DEGREE + 2]; /* with the span as [0, 1] */
} cell;

static cell before_first_cell(const sp_smooth_run *run, const sp_curve *curve) {
    return (cell){.run = run, .curve = curve, .poly = run->polys, .range.high = curve->knots[0]};
}

static bool next_cell(cell *at) {
    const double *knots = at->curve->knots;
    size_t degree = at->curve->degree;
    double from = at->range.high;
    if (from >= knots[at->curve->count])
        return false;
    while (at->poly->range.high <= from)
        at->poly++;
    if (knots[at->span + 1] <= from) {
        while (knots[at->span + 1] <= from)
            at->span++;
        at->span_length = knots[at->span + 1] - from;
        for (size_t i = 0; i <= 2 * degree + 1; i++)
            at->knots[i] = (knots[at->span - degree + i] - from) / at->span_length;
    }
    at->range = (sp_range){from, SP_MIN(knots[at->span + 1], at->poly->range.high)};
    return true;
}

/* At a share of the cell: the derivatives of the basis, with the span's length as the unit. */
static void basis_in(const cell *at, double share, size_t order, double *basis) {
    double offset = at->range.low - at->curve->knots[at->span] + share * sp_width(at->range);
    size_t degree = at->curve->degree;
    sp_basis_derivative(at->knots, degree, degree, offset / at->span_length, order, basis);
}

/* One component of the spline, less its first control value, to keep the digits of the rest. */
static double combination(const cell *at, const double *basis, size_t c) {
    const sp_curve *curve = at->curve;
    const double *points = curve->points + (at->span - curve->degree) * curve->dimension + c;
    double sum = 0;
    for (size_t j = 1; j <= curve->degree; j++)
        sum += basis[j] * (points[j * curve->dimension] - points[0]);
    return sum;
}

/* The polynomial less the spline, and the basis, at shares of the cell. */
static void residuals_in(const cell *at, const double *shares, size_t count,
                         double residuals[][SP_CHEBYSHEV_NODES],
                         double bases[][SP_MAX_FIT_DEGREE + 1]) {
    const sp_curve *curve = at->curve;
    double t[SP_CHEBYSHEV_NODES], half = sp_width(at->poly->range) / 2;
    double start = (at->range.low - at->poly->range.low) / half - 1,
           length = sp_width(at->range) / half;
    for (size_t i = 0; i < count; i++) {
        t[i] = start + shares[i] * length;
        basis_in(at, shares[i], 0, bases[i]);
    }
    for (size_t c = 0; c < curve->dimension; c++) {
        double first = curve->points[(at->span - curve->degree) * curve->dimension + c];
        sp_chebyshev_values(at->poly->terms[c], at->poly->degree, t, count, residuals[c]);
        for (size_t i = 0; i < count; i++)
            residuals[c][i] = residuals[c][i] - first - combination(at, bases[i], c);
    }
}

/* Likewise for each derivative at one place, with the span's length as the unit. False where the
 * formula's derivatives are not to be had. */
static bool derivative_residuals(const sp_spline_target *target, const cell *at, double share,
                                 double residuals[][SP_COMPONENTS],
                                 double bases[][SP_MAX_FIT_DEGREE + 1]) {
    double x = at->range.low + share * sp_width(at->range);
    if (at->poly->bridge || sp_width(at->range) < 64 * sp_spacing(at->range) ||
        !sp_function_derivatives(target->f, x, at->span_length, target->orders, residuals))
        return false;
    for (size_t order = 1; order <= target->orders; order++) {
        basis_in(at, share, order, bases[order]);
        for (size_t c = 0; c < at->curve->dimension; c++)
            residuals[order][c] -= combination(at, bases[order], c);
    }
    return true;
}

typedef struct {
    sp_symmetric matrix;
    double *rhs;
} equations;

static void add_sample(equations *system, const cell *at, const double *basis,
                       const double *residual, double weight) {
    size_t degree = at->curve->degree, width = at->curve->dimension, first = at->span - degree;
    sp_symmetric_add_outer(&system->matrix, first, basis, degree + 1, weight);
    for (size_t j = 0; j <= degree; j++)
        for (size_t c = 0; c < width; c++)
            system->rhs[(first + j) * width + c] += weight * basis[j] * residual[c];
}

static void add_cell(const sp_spline_target *target, const cell *at, equations *system) {
    double residuals[SP_COMPONENTS][SP_CHEBYSHEV_NODES] = {{0}},
           bases[SP_CHEBYSHEV_NODES][SP_MAX_FIT_DEGREE + 1];
    double domain = sp_width(target->f->domain), length = sp_width(at->range) / domain;
    const sp_gauss_rule *rule = &target->rule;
    residuals_in(at, rule->nodes, rule->count, residuals, bases);
    for (size_t i = 0; i < rule->count; i++)
        add_sample(system, at, bases[i],
                   (double[]){residuals[0][i], residuals[1][i], residuals[2][i]},
                   length * rule->weights[i]);
    for (size_t i = 0; i < rule->count && target->orders; i++) {
        double rows[SP_MAX_FIT_DEGREE + 1][SP_COMPONENTS], weight = length * rule->weights[i];
        if (!derivative_residuals(target, at, rule->nodes[i], rows, bases))
            continue;
        for (size_t order = 1; order <= target->orders; order++) {
            weight *= (domain / at->span_length) * (domain / at->span_length);
            add_sample(system, at, bases[order], rows[order], weight * target->weights[order]);
        }
    }
}

/* Makes the equations leave a control point as it is. */
static void hold(equations *system, size_t index, size_t width) {
    sp_symmetric *matrix = &system->matrix;
    for (size_t other = index - SP_MIN(index, matrix->bandwidth);
         other <= index + matrix->bandwidth && other < matrix->size; other++)
        *sp_symmetric_at(matrix, SP_MAX(index, other), SP_MIN(index, other)) = other == index;
    for (size_t c = 0; c < width; c++)
        system->rhs[index * width + c] = 0;
}

/* Solves for the change that removes the curve's residual. */
static bool improve(sp_pool *pool, const sp_spline_target *target, const sp_smooth_run *run,
                    sp_curve *curve) {
    size_t width = curve->dimension;
    equations system = {sp_symmetric_new(pool, curve->count, curve->degree),
                        SP_NEW(pool, double, (curve->count * width))};
    for (cell at = before_first_cell(run, curve); next_cell(&at);)
        add_cell(target, &at, &system);
    for (size_t end = 0; end < 2; end++)
        if (run->pins[end])
            hold(&system, end ? curve->count - 1 : 0, width);
    if (!sp_symmetric_factor(&system.matrix))
        return false;
    sp_symmetric_solve(pool, &system.matrix, system.rhs, width);
    for (size_t i = 0; i < curve->count * width; i++)
        curve->points[i] += system.rhs[i];
    return sp_all_finite(curve->points, curve->count * width);
}

bool sp_nearest_spline(sp_pool *pool, const sp_spline_target *target, const sp_smooth_run *run,
                       sp_curve *curve) {
    /* The start is near the answer, so that the solver's rounding is a share of little. */
    const sp_polynomial *poly = run->polys;
    for (size_t i = 0; i < curve->count; i++) {
        double x = sp_greville(curve->knots, curve->degree, i);
        const double *pin = i == 0 ? run->pins[0] : i + 1 == curve->count ? run->pins[1] : NULL;
        while (poly->range.high < x && poly + 1 < run->polys + run->count)
            poly++;
        double t = 2 * ((x - poly->range.low) / sp_width(poly->range)) - 1;
        for (size_t c = 0; c < curve->dimension; c++) {
            double *point = &curve->points[i * curve->dimension + c];
            sp_chebyshev_values(poly->terms[c], poly->degree, &t, 1, point);
            *point = pin ? pin[c] : *point;
        }
    }
    /* Derivatives make the equations ill-conditioned, which a second pass makes up for. */
    return improve(pool, target, run, curve) &&
           (!target->orders || improve(pool, target, run, curve));
}

double sp_allowance(const sp_spline_target *target, const sp_polynomial *poly) {
    double own = sp_length_in(poly->error, target->unit, target->f->width);
    return (own < 0.75 ? 1 - own : own) + poly->looseness;
}

/*
 * The residual is a polynomial in cos(angle). It is taken at evenly spaced angles, and between
 * them it can exceed the nearest by no more than its second derivative by angle allows.
 */
static double largest_residual(const sp_spline_target *target, const cell *at,
                               double *mean_square) {
    static const double HALF_STEP = M_PI / (4 * SP_CHEBYSHEV_DEGREE);
    const sp_chebyshev *tables = target->tables;
    double residuals[SP_COMPONENTS][SP_CHEBYSHEV_NODES],
        bases[SP_CHEBYSHEV_NODES][SP_MAX_FIT_DEGREE + 1];
    double shares[SP_CHEBYSHEV_NODES], at_nodes[SP_CHEBYSHEV_NODES] = {0},
                                       at_halves[SP_CHEBYSHEV_DEGREE] = {0};
    double bending = 0, largest = 0;
    for (size_t i = 0; i < SP_CHEBYSHEV_NODES; i++)
        shares[i] = (1 + tables->nodes[i]) / 2;
    residuals_in(at, shares, SP_CHEBYSHEV_NODES, residuals, bases);
    for (size_t c = 0; c < at->curve->dimension; c++) {
        double terms[SP_CHEBYSHEV_NODES], halves[SP_CHEBYSHEV_DEGREE] = {0}, bend = 0;
        for (size_t i = 0; i < SP_CHEBYSHEV_NODES; i++) {
            residuals[c][i] /= target->unit[c];
            at_nodes[i] += residuals[c][i] * residuals[c][i];
        }
        sp_chebyshev_terms(tables, residuals[c], terms);
        for (size_t k = 0; k < SP_CHEBYSHEV_NODES; k++) {
            bend += (double)(k * k) * fabs(terms[k]);
            for (size_t i = 0; i < SP_CHEBYSHEV_DEGREE; i++)
                halves[i] += terms[k] * tables->at_halves[k][i];
        }
        for (size_t i = 0; i < SP_CHEBYSHEV_DEGREE; i++)
            at_halves[i] += halves[i] * halves[i];
        bending += bend * bend;
    }
    *mean_square = 0;
    for (size_t i = 0; i < SP_CHEBYSHEV_DEGREE; i++) {
        largest = SP_MAX(largest, SP_MAX(at_halves[i], SP_MAX(at_nodes[i], at_nodes[i + 1])));
        *mean_square += at_halves[i] * (shares[i + 1] - shares[i]);
    }
    return sqrt(largest) + sqrt(bending) * HALF_STEP * HALF_STEP / 2;
}

/* Returns the excess that the errors in the derivatives call for. These are sampled, not bounded,
 * so a little is kept in hand. */
static double measure_derivatives(const sp_spline_target *target, const cell *at,
                                  sp_spline_error *misfit) {
    static const double ONES[SP_COMPONENTS] = {1, 1, 1}, IN_HAND = 1.04, INSIDE = 1 - 1e-9;
    double excess = 0, rows[SP_MAX_FIT_DEGREE + 1][SP_COMPONENTS];
    double bases[SP_MAX_FIT_DEGREE + 1][SP_MAX_FIT_DEGREE + 1];
    for (size_t i = 0; i < 2 * SP_CHEBYSHEV_DEGREE + 1; i++) {
        double t = i % 2 ? target->tables->at_halves[1][i / 2] : target->tables->nodes[i / 2],
               per = 1;
        if (!derivative_residuals(target, at, (1 + INSIDE * t) / 2, rows, bases))
            continue;
        for (size_t order = 1; order <= target->orders; order++) {
            per /= at->span_length;
            double error = IN_HAND * per * sp_length_in(rows[order], ONES, target->f->width);
            misfit->derivatives[order] = fmax(misfit->derivatives[order], error);
            excess = fmax(excess, pow(error / target->tolerances[order],
                                      1 / (double)(target->degree + 1 - order)));
        }
    }
    return excess;
}

sp_spline_error sp_measure_spline(const sp_spline_target *target, const sp_smooth_run *run,
                                  const sp_curve *curve, double *excess) {
    sp_spline_error misfit = {0};
    for (size_t span = 0; span < curve->count; span++)
        excess[span] = 0;
    for (cell at = before_first_cell(run, curve); next_cell(&at);) {
        double mean_square, residual = largest_residual(target, &at, &mean_square);
        double own = sp_length_in(at.poly->error, target->unit, target->f->width);
        double ratio = residual / sp_allowance(target, at.poly);
        misfit.largest = fmax(misfit.largest, residual + own);
        misfit.squares += mean_square * (sp_width(at.range) / sp_width(target->f->domain));
        excess[at.span] = fmax(excess[at.span], pow(ratio, 1 / (double)(target->degree + 1)));
        if (target->orders)
            excess[at.span] = fmax(excess[at.span], measure_derivatives(target, &at, &misfit));
    }
    return misfit;
}
