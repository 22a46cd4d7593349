/*
 * The schemes that drop the first, third, fifth... interior knot and project the curve onto the
 * rest. The detail's knots are those dropped. Its values are, for "knots", the difference as a
 * spline on the finer knots, and for "wavelets" that difference's coefficients in a wavelet basis.
 */
#include "server/query/detail/projection.h"
#include "server/query/detail/scheme.h"
#include "server/query/detail/wavelets.h"

#include <string.h>

static size_t interior_count(const sp_curve *curve) {
    return curve->count - curve->degree - 1;
}

static bool can_split(const sp_curve *fine) {
    return interior_count(fine) > 0 && fine->degree <= SP_MOST_PROJECTED_DEGREE;
}

/* A curve like `model` with this many interior knots, which like its points are still zero. */
static sp_curve with_interior(sp_pool *pool, const sp_curve *model, size_t interior) {
    size_t order = model->degree + 1;
    sp_curve curve = sp_curve_new(pool, model->degree, order + interior, model->dimension);
    memcpy(curve.knots, model->knots, order * sizeof(double));
    memcpy(curve.knots + curve.count, model->knots + model->count, order * sizeof(double));
    return curve;
}

static sp_curve drop_knots(sp_pool *pool, const sp_curve *fine, sp_numbers *dropped) {
    size_t order = fine->degree + 1, interior = interior_count(fine);
    sp_curve coarse = with_interior(pool, fine, interior / 2);
    *dropped = (sp_numbers){SP_NEW(pool, double, (interior + 1) / 2), (interior + 1) / 2};
    for (size_t i = 0; i < interior; i++)
        (i % 2 ? coarse.knots + order : dropped->items)[i / 2] = fine->knots[order + i];
    return coarse;
}

static bool return_knots(sp_context *cx, sp_pool *keep, const sp_curve *coarse, sp_numbers dropped,
                         sp_curve *fine) {
    size_t order = coarse->degree + 1, kept = interior_count(coarse);
    if (!(dropped.count == kept && kept > 0) && !sp_expect_numbers(cx, dropped, kept + 1, "knots"))
        return false;
    *fine = with_interior(keep, coarse, kept + dropped.count);
    for (size_t i = 0; i < kept + dropped.count; i++)
        fine->knots[order + i] = (i % 2 ? coarse->knots + order : dropped.items)[i / 2];
    return sp_check_stored_knots(cx, fine) &&
           (can_split(fine) || sp_fail(cx, SP_INVALID, "this scheme is for degrees up to %d",
                                       SP_MOST_PROJECTED_DEGREE));
}

static bool split_by_knots(sp_context *cx, sp_pool *keep, const sp_curve *fine, sp_curve *coarse,
                           sp_detail *detail) {
    size_t numbers = fine->count * fine->dimension;
    *coarse = drop_knots(keep, fine, &detail->knots);
    sp_design refinement = sp_refinement_matrix(cx->pool, coarse, fine);
    if (!sp_project_curve(cx, &refinement, fine, true, coarse))
        return false;
    detail->values = (sp_numbers){SP_NEW(keep, double, numbers), numbers};
    sp_design_multiply(&refinement, coarse->points, fine->dimension, detail->values.items);
    for (size_t i = 0; i < numbers; i++)
        detail->values.items[i] = fine->points[i] - detail->values.items[i];
    return true;
}

static bool merge_by_knots(sp_context *cx, sp_pool *keep, const sp_curve *coarse, sp_detail detail,
                           sp_curve *fine) {
    if (!return_knots(cx, keep, coarse, detail.knots, fine) ||
        !sp_expect_numbers(cx, detail.values, fine->count * fine->dimension, "values"))
        return false;
    sp_design refinement = sp_refinement_matrix(cx->pool, coarse, fine);
    sp_design_multiply(&refinement, coarse->points, fine->dimension, fine->points);
    for (size_t i = 0; i < detail.values.count; i++)
        fine->points[i] += detail.values.items[i];
    return true;
}

static bool split_by_wavelets(sp_context *cx, sp_pool *keep, const sp_curve *fine, sp_curve *coarse,
                              sp_detail *detail) {
    *coarse = drop_knots(keep, fine, &detail->knots);
    size_t numbers = detail->knots.count * fine->dimension;
    detail->values = (sp_numbers){SP_NEW(keep, double, numbers), numbers};
    return sp_wavelet_analysis(cx, fine, coarse, detail->values.items);
}

static bool merge_by_wavelets(sp_context *cx, sp_pool *keep, const sp_curve *coarse,
                              sp_detail detail, sp_curve *fine) {
    return return_knots(cx, keep, coarse, detail.knots, fine) &&
           sp_expect_numbers(cx, detail.values, detail.knots.count * fine->dimension, "values") &&
           sp_wavelet_synthesis(cx, coarse, detail.values.items, fine);
}

const sp_scheme sp_knots_scheme = {"knots", true, can_split, split_by_knots, merge_by_knots};
const sp_scheme sp_wavelets_scheme = {"wavelets", true, can_split, split_by_wavelets,
                                      merge_by_wavelets};
