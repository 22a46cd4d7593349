#include "server/fit/curve/fair/system.h"

#include "protocol/nurbs/refine.h"
#include "server/numeric/solve/design.h"

sp_fair_system sp_fair_system_new(sp_pool *pool, sp_curve curve, size_t period, size_t slots) {
    size_t blocks = period ? period : curve.count, size = blocks * slots;
    size_t bandwidth = ((period ? 2 : 1) * curve.degree + 1) * slots - 1;
    return (sp_fair_system){curve,
                            period > 0,
                            blocks,
                            slots,
                            sp_band_new(pool, size, bandwidth, bandwidth),
                            SP_NEW(pool, double, size *curve.dimension),
                            sp_gauss_legendre(curve.degree)};
}

size_t sp_fair_spans(const sp_fair_system *system) {
    return system->closed ? system->blocks : system->curve.count - system->curve.degree;
}

static size_t place(const sp_fair_system *system, size_t point, size_t slot) {
    return (system->closed ? sp_ring_column(point, system->blocks) : point) * system->slots + slot;
}

static double *entry(const sp_fair_system *system, size_t point, size_t slot, size_t other,
                     size_t other_slot) {
    return sp_band_at(&system->matrix, place(system, point, slot),
                      place(system, other, other_slot));
}

double *sp_fair_side(const sp_fair_system *system, size_t point, size_t slot) {
    return system->rhs + place(system, point, slot) * system->curve.dimension;
}

void sp_fair_add_product(const sp_fair_system *system, size_t span, const double *basis,
                         double weight, size_t slot) {
    size_t degree = system->curve.degree, first = span - degree;
    for (size_t i = 0; i <= degree; i++)
        for (size_t j = 0; j <= degree; j++) {
            double product = weight * basis[i] * basis[j];
            *entry(system, first + i, slot, first + j, 0) += product;
            if (slot != 0)
                *entry(system, first + j, 0, first + i, slot) += product;
        }
}

void sp_fair_add_energy(const sp_fair_system *system, size_t span, sp_stiffness stiffness,
                        double unit, size_t slot) {
    size_t degree = system->curve.degree;
    const double *all = system->curve.knots;
    double knots[2 * SP_MAX_DEGREE + 2], basis[SP_MAX_DEGREE + 1];
    for (size_t i = 0; i <= 2 * degree + 1; i++)
        knots[i] = (all[span - degree + i] - all[span]) / unit;
    double length = knots[degree + 1];
    for (size_t node = 0; node < system->rule.count && length > 0; node++)
        for (size_t order = 1; order <= 2; order++) {
            sp_basis_derivative(knots, degree, degree, length * system->rule.nodes[node], order,
                                basis);
            double weight = order == 1 ? stiffness.alpha : stiffness.beta;
            sp_fair_add_product(system, span, basis, weight * length * system->rule.weights[node],
                                slot);
        }
}

void sp_fair_constrain(const sp_fair_system *system, size_t span, double u, size_t target,
                       size_t point, size_t slot) {
    size_t degree = system->curve.degree;
    double basis[SP_MAX_DEGREE + 1];
    sp_basis(system->curve.knots, degree, span, u, basis);
    for (size_t k = 0; k <= degree; k++) {
        *entry(system, point, slot, span - degree + k, target) += basis[k];
        *entry(system, span - degree + k, target, point, slot) += basis[k];
    }
}

static void settle_unused(const sp_band *matrix) {
    for (size_t i = 0; i < matrix->size; i++) {
        bool used = false;
        for (size_t j = i - SP_MIN(i, matrix->above);
             !used && j <= i + matrix->below && j < matrix->size; j++)
            used = *sp_band_at(matrix, j, i) != 0;
        if (!used)
            *sp_band_at(matrix, i, i) = 1;
    }
}

bool sp_fair_solve(sp_context *cx, sp_pool *pool, sp_fair_system *system, const sp_samples *samples,
                   sp_curve *curve) {
    size_t width = samples->width;
    settle_unused(&system->matrix);
    if (!sp_may_continue(cx) || !sp_band_solve(cx->pool, &system->matrix, system->rhs, width))
        return sp_fail(cx, SP_FIT_FAILED,
                       "the rows are too unevenly spaced for a fair spline; use --method auto");
    for (size_t i = 0; i < system->curve.count; i++)
        for (size_t c = 0; c < width; c++)
            system->curve.points[i * width + c] =
                samples->values[c] + sp_fair_side(system, i, 0)[c];
    *curve = sp_curve_section(pool, &system->curve,
                              (sp_range){samples->u[0], samples->u[samples->count - 1]});
    return true;
}
