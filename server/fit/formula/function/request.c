#include "server/fit/formula/function/request.h"

#include "server/fit/method.h"

bool sp_read_spline_target(sp_context *cx, sp_options options, sp_spline_target *target) {
    sp_numbers tolerances = sp_option_numbers(cx->pool, options, "derivative_tolerance");
    sp_numbers weights = sp_option_numbers(cx->pool, options, "derivative_weights");
    const char *per_direction[] = {"degree", "segments"};
    for (size_t i = 0; i < SP_COUNT(per_direction); i++)
        if (sp_is_list(sp_get(options.map, per_direction[i])))
            return sp_refuse_option(cx, per_direction[i],
                                    "a curve takes one number here, not one for each direction");
    target->degree = sp_option_count(options, "degree");
    target->rule = sp_gauss_legendre((SP_CHEBYSHEV_DEGREE + target->degree) / 2 + 1);
    target->orders = SP_MAX(tolerances.count, weights.count);
    if (target->orders > target->degree)
        return sp_refuse_option(
            cx, tolerances.count > target->degree ? "derivative_tolerance" : "derivative_weights",
            sp_format(cx->pool,
                      "a spline of degree %zu has no derivative of order %zu; raise --degree",
                      target->degree, target->orders));
    for (size_t order = 1; order <= target->orders; order++) {
        target->tolerances[order] =
            order <= tolerances.count ? tolerances.items[order - 1] : INFINITY;
        target->weights[order] =
            order <= weights.count ? weights.items[order - 1] : pow(10, (double)order);
    }
    return true;
}

void sp_weigh_derivatives(const sp_piecewise *piecewise, const double *scale,
                          sp_spline_target *target) {
    const sp_function *f = target->f;
    sp_range ranges[SP_MAX_FIT_DEGREE + 1][SP_COMPONENTS];
    for (size_t order = 1; order <= target->orders; order++)
        for (size_t c = 0; c < f->width; c++)
            ranges[order][c] = (sp_range){INFINITY, -INFINITY};
    for (size_t i = 0; i < piecewise->count * SP_CHEBYSHEV_NODES && target->orders; i++) {
        const sp_polynomial *poly = &piecewise->polys[i / SP_CHEBYSHEV_NODES];
        double rows[SP_MAX_FIT_DEGREE + 1][SP_COMPONENTS];
        if (poly->bridge || poly->straight ||
            !sp_function_derivatives(
                f, sp_node_in(target->tables, poly->range, i % SP_CHEBYSHEV_NODES),
                sp_width(f->domain), target->orders, rows))
            continue;
        for (size_t order = 1; order <= target->orders; order++)
            for (size_t c = 0; c < f->width; c++)
                ranges[order][c] = sp_hull(ranges[order][c], sp_exactly(rows[order][c]));
    }
    for (size_t order = 1; order <= target->orders; order++) {
        double own = 0, of_value = 0;
        for (size_t c = 0; c < f->width; c++) {
            own = hypot(own, fmax(sp_width(ranges[order][c]), 0));
            of_value = hypot(of_value, scale[c]);
        }
        /* A derivative that is constant has no range to divide by. */
        double ratio = own > 1e-3 * of_value ? of_value / own : 1e3;
        target->weights[order] *= ratio * ratio;
    }
}

bool sp_read_fixed_knots(sp_context *cx, sp_options options, sp_range domain, bool logarithmic,
                         const sp_numbers **knots) {
    size_t segments = sp_option_count(options, "segments");
    bool listed = sp_option_given(options, "knots");
    *knots = NULL;
    if (!segments && !listed)
        return true;
    if (segments && listed)
        return sp_refuse_option(cx, "knots", "give --segments or --knots, not both");
    if (sp_option_given(options, "tolerance") || sp_option_given(options, "derivative_tolerance"))
        return sp_refuse_option(
            cx, listed ? "knots" : "segments",
            "a tolerance chooses the knots itself; give it or --segments or --knots");
    sp_numbers *list = SP_NEW(cx->pool, sp_numbers, 1);
    *list = listed ? sp_option_numbers(cx->pool, options, "knots")
                   : (sp_numbers){SP_NEW(cx->pool, double, segments), segments - 1};
    for (size_t i = 0; i < list->count; i++) {
        double *knot = &list->items[i];
        if (!listed)
            *knot = domain.low + sp_width(domain) * ((double)(i + 1) / (double)segments);
        else if (logarithmic)
            *knot = log10(*knot);
        if (!sp_holds(domain, *knot) || (i > 0 && *knot < knot[-1]))
            return sp_refuse_option(cx, "knots", "the knots must rise, and lie within the range");
    }
    *knots = list;
    return true;
}
