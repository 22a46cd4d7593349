#include "server/fit/series/statistics.h"

#include "server/fit/curve/smoothing/smoothness.h"
#include "server/numeric/band_inverse.h"
#include "server/numeric/solve/band_qr.h"

#include <math.h>

/* One, but for the rounding of a trace. */
static const double LEAST_DOF = 0.999;

sp_noise sp_report_noise(sp_pool *pool, const sp_samples *samples, double residual_norm,
                         sp_fit *fit) {
    double used = fit->linear.effective_dof;
    sp_noise noise = {fmax((double)sp_data_count(samples) - used, 0), NAN};
    if (!(used > 0 && isfinite(used)))
        return noise;
    sp_map_set(pool, &fit->report, "effective_dof", sp_real(used));
    sp_map_set(pool, &fit->report, "residual_dof", sp_real(noise.dof));
    if (noise.dof >= LEAST_DOF && isfinite(residual_norm)) {
        noise.deviation = residual_norm / sqrt(noise.dof);
        sp_map_set(pool, &fit->report, "residual_deviation", sp_real(noise.deviation));
    }
    return noise;
}

/* From the order of the solver's columns, in which a closed curve is folded, to that of points. */
static void gather_entries(const sp_spline_space *space, const sp_symmetric *inverse,
                           sp_covariance *covariance) {
    size_t order = covariance->degree + 1;
    for (size_t i = 0; i < covariance->count; i++)
        for (size_t k = 0; k < order && i + k < covariance->count; k++) {
            size_t a = sp_space_column(space, i), b = sp_space_column(space, i + k);
            size_t row = SP_MAX(a, b), column = SP_MIN(a, b);
            if (row - column <= inverse->bandwidth)
                covariance->entries[i * order + k] = *sp_symmetric_at(inverse, row, column);
        }
}

bool sp_fit_covariance(sp_context *cx, const sp_samples *samples, const sp_linear_fit *fit,
                       double deviation, sp_covariance *covariance) {
    const sp_curve *spline = &fit->spline;
    sp_spline_space space = {*spline, samples->closed,
                             spline->count - (samples->closed ? spline->degree : 0)};
    double total = sp_total_weight(samples);
    *covariance = (sp_covariance){
        .degree = spline->degree,
        .count = spline->count,
        .knots = spline->knots,
        .entries = sp_alloc(cx->pool, spline->count, (spline->degree + 1) * sizeof(double)),
        .scale = deviation / sqrt(total)};
    sp_pool *outer = sp_scratch_begin(cx);
    sp_design design = sp_space_design(cx->pool, &space, samples->u, sp_data_count(samples));
    sp_design bending = sp_space_bending(cx->pool, &space);
    sp_equations sets[] = {{&design, NULL, samples->weights, 1 / total},
                           {&bending, NULL, NULL, fit->smoothing / total}};
    sp_band_qr qr;
    bool reduced = sp_band_qr_of(cx, sets, SP_COUNT(sets), 1, NULL, &qr);
    if (reduced) {
        sp_symmetric inverse = sp_inverse_in_band(cx->pool, &qr.factor);
        gather_entries(&space, &inverse, covariance);
    }
    sp_scratch_end(cx, outer);
    return reduced;
}
