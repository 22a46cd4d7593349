#include "server/fit/surface/cross_validation.h"

#include "server/numeric/solve/band_qr.h"

#include <math.h>

/* The smoothness is halved from 1/2 down to this share of a knot span. */
static const double LEAST_SHARE_OF_SPAN = 0.04;
enum {
    MOST_TRIALS = 16
};

typedef struct {
    const sp_design *design;
    sp_symmetric normal, bending;
    double *values, *rhs; /* the values are centred and scaled */
} trials;

double sp_surface_smoothing(size_t sites, double smoothness) {
    return (double)sites * pow(smoothness, 4);
}

static double score_of(sp_pool *pool, const trials *t, double smoothness) {
    size_t rows = t->design->rows;
    sp_symmetric system = sp_symmetric_copy(pool, &t->normal);
    sp_symmetric_add(&system, &t->bending, sp_surface_smoothing(rows, smoothness));
    if (!sp_symmetric_factor(&system))
        return INFINITY;
    double *points = sp_copy(pool, t->rhs, system.size, sizeof(double));
    double *fitted = SP_NEW(pool, double, rows), squares = 0;
    sp_symmetric_solve(pool, &system, points, 1);
    sp_design_multiply(t->design, points, 1, fitted);
    for (size_t i = 0; i < rows; i++)
        squares += (fitted[i] - t->values[i]) * (fitted[i] - t->values[i]);

    double spare =
        (double)rows - sp_band_qr_trace(pool, &(sp_band_qr){.factor = system}, &t->normal);
    return spare > 1e-3 ? squares / (spare * spare) : INFINITY;
}

static trials trials_of(sp_pool *pool, const sp_problem *problem) {
    const sp_design *design = &problem->design;
    size_t bandwidth = SP_MAX(sp_design_bandwidth(design), sp_design_bandwidth(&problem->penalty));
    trials t = {design, sp_symmetric_new(pool, design->columns, bandwidth),
                sp_symmetric_new(pool, design->columns, bandwidth),
                SP_NEW(pool, double, design->rows), SP_NEW(pool, double, design->columns)};
    double spread = 0;
    for (size_t i = 0; i < design->rows; i++)
        spread = fmax(spread, fabs(problem->values[i] - problem->values[0]));
    for (size_t i = 0; i < design->rows && spread > 0; i++)
        t.values[i] = (problem->values[i] - problem->values[0]) / spread;
    sp_design_add_normal(design, NULL, &t.normal);
    sp_design_add_normal(&problem->penalty, NULL, &t.bending);
    sp_design_add_transposed(design, t.values, 1, t.rhs);
    return t;
}

bool sp_cross_validate_surface(sp_context *cx, const sp_problem *problem, double *smoothness) {
    trials t = trials_of(cx->pool, problem);
    double scores[MOST_TRIALS], least = LEAST_SHARE_OF_SPAN / sqrt((double)t.normal.size);
    int count = 0, best = 0;
    for (; count < MOST_TRIALS && ldexp(0.5, -count) >= least; count++) {
        if (!sp_may_continue(cx))
            return false;
        sp_pool *scratch = sp_pool_child(cx->pool);
        scores[count] = score_of(scratch, &t, ldexp(0.5, -count));
        sp_pool_free(scratch);
        best = scores[count] < scores[best] ? count : best;
    }
    double halvings = best;
    if (best > 0 && best + 1 < count && isfinite(scores[best - 1] + scores[best + 1])) {
        double before = scores[best - 1] - scores[best], after = scores[best + 1] - scores[best];
        halvings += (before - after) / (before + after) / 2;
    }
    *smoothness = 0.5 * exp2(-halvings);
    return true;
}
