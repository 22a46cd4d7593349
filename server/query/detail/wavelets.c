/*
 * Givens rotations that make P triangular, taking its rows in order, leave some rows zero. The same
 * rotations leave the details in those rows of the fine points. Undoing them on a single detail
 * gives a spline outside the coarse space, and that less its projection is the wavelet. Being
 * orthogonal, this is stable however uneven the knots are, and Q need never be formed.
 */
#include "server/query/detail/wavelets.h"

#include "server/numeric/solve/band_qr.h"
#include "server/query/detail/projection.h"

#include <math.h>
#include <string.h>

typedef struct {
    uint32_t pivot, row;
    double cosine, sine;
} rotation;

typedef struct {
    sp_design refinement;
    rotation *rotations;
    size_t rotation_count;
    size_t *emptied, emptied_count; /* rows */
} filter_bank;

/* Clears a row from the left, unless it reaches a column that has no pivot yet and becomes that. */
static void reduce_row(sp_pool *pool, filter_bank *bank, double *entries, size_t *pivots,
                       size_t i) {
    size_t order = bank->refinement.per_row, first = bank->refinement.places[i * order];
    double *row = entries + i * order;
    for (size_t k = 0; k < order; k++) {
        size_t above = pivots[first + k];
        if (row[k] == 0)
            continue;
        if (above == SIZE_MAX) {
            pivots[first + k] = i;
            memmove(row, row + k, (order - k) * sizeof *row);
            memset(row + order - k, 0, k * sizeof *row);
            return;
        }
        /* The pivot keeps its sign, so that an entry of 1e-17 does what one of 0 would. */
        double *pivot = entries + above * order, size = copysign(hypot(*pivot, row[k]), *pivot);
        rotation r = {(uint32_t)above, (uint32_t)i, *pivot / size, row[k] / size};
        sp_rotate(pivot, row + k, order - k, r.cosine, r.sine);
        SP_APPEND(pool, bank->rotations, bank->rotation_count, r);
    }
    bank->emptied[bank->emptied_count++] = i;
}

static bool make_bank(sp_context *cx, const sp_curve *coarse, const sp_curve *fine,
                      filter_bank *bank) {
    *bank = (filter_bank){.refinement = sp_refinement_matrix(cx->pool, coarse, fine),
                          .emptied = SP_NEW(cx->pool, size_t, fine->count)};
    double *entries = sp_copy(cx->pool, bank->refinement.entries, fine->count * (fine->degree + 1),
                              sizeof(double));
    size_t *pivots = SP_NEW(cx->pool, size_t, coarse->count);
    for (size_t j = 0; j < coarse->count; j++)
        pivots[j] = SIZE_MAX;
    for (size_t i = 0; i < fine->count; i++)
        reduce_row(cx->pool, bank, entries, pivots, i);
    return bank->emptied_count == fine->count - coarse->count ||
           sp_fail(cx, SP_FIT_FAILED, "the knots are too uneven for wavelets; use --scheme knots");
}

bool sp_wavelet_analysis(sp_context *cx, const sp_curve *fine, sp_curve *coarse, double *details) {
    size_t width = fine->dimension;
    filter_bank bank;
    if (!make_bank(cx, coarse, fine, &bank) ||
        !sp_project_curve(cx, &bank.refinement, fine, false, coarse))
        return false;
    double *rest = SP_NEW(cx->pool, double, fine->count *width);
    sp_design_multiply(&bank.refinement, coarse->points, width, rest);
    for (size_t i = 0; i < fine->count * width; i++)
        rest[i] = fine->points[i] - rest[i];
    for (size_t k = 0; k < bank.rotation_count; k++) {
        rotation r = bank.rotations[k];
        sp_rotate(rest + r.pivot * width, rest + r.row * width, width, r.cosine, r.sine);
    }
    for (size_t k = 0; k < bank.emptied_count; k++)
        memcpy(details + k * width, rest + bank.emptied[k] * width, width * sizeof *rest);
    return true;
}

bool sp_wavelet_synthesis(sp_context *cx, const sp_curve *coarse, const double *details,
                          sp_curve *fine) {
    size_t width = fine->dimension;
    filter_bank bank;
    if (!make_bank(cx, coarse, fine, &bank))
        return false;
    sp_curve rest = *fine, shadow = sp_curve_copy(cx->pool, coarse);
    rest.points = SP_NEW(cx->pool, double, fine->count *width);
    for (size_t k = 0; k < bank.emptied_count; k++)
        memcpy(rest.points + bank.emptied[k] * width, details + k * width, width * sizeof *details);
    for (size_t k = bank.rotation_count; k-- > 0;) {
        rotation r = bank.rotations[k];
        r.sine = -r.sine;
        sp_rotate(rest.points + r.pivot * width, rest.points + r.row * width, width, r.cosine,
                  r.sine);
    }
    if (!sp_project_curve(cx, &bank.refinement, &rest, false, &shadow))
        return false;
    for (size_t i = 0; i < coarse->count * width; i++)
        shadow.points[i] = coarse->points[i] - shadow.points[i];
    sp_design_multiply(&bank.refinement, shadow.points, width, fine->points);
    for (size_t i = 0; i < fine->count * width; i++)
        fine->points[i] += rest.points[i];
    return true;
}
