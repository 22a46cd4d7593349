#include "server/fit/surface/gridded.h"

#include "server/fit/curve/approximation/settings.h"
#include "server/fit/surface/joint_fit.h"
#include "server/fit/surface/separable_fit.h"
#include "server/fit/surface/shape_preserving.h"
#include "server/numeric/solve/rational.h"

#include <math.h>
#include <string.h>

/* At worst the errors of the two passes add up, so half of a tolerance each is safe. They seldom
 * do, so more is tried first, which takes fewer control points. */
static bool fit_in_passes(sp_context *cx, const sp_grid_plan *p, const sp_grid *filled,
                          sp_options along[2], sp_surface_fit *fit) {
    static const double shares[] = {1, 0.8, 0.65, 0.5};
    double tolerance = sp_option_number(p->options, "tolerance");
    for (size_t k = 0; k < SP_COUNT(shares); k++) {
        for (size_t d = 0; d < 2 && !isnan(tolerance); d++)
            sp_options_set(cx->pool, &along[d], "tolerance", sp_real(shares[k] * tolerance));
        if (!sp_fit_separably(cx, filled, p->method, along, fit))
            return false;
        fit->errors = sp_net_errors(cx->pool, &fit->net, &p->grid);
        if (!(fit->errors.largest > tolerance))
            break;
    }
    return true;
}

static void leave_out(sp_pool *pool, sp_options along[2], const char *option) {
    for (size_t d = 0; d < 2; d++)
        sp_options_set(pool, &along[d], option, sp_nil());
}

/* Fits all control points anew on the same knots, unless that loses a tolerance. */
static bool refit_whole(sp_context *cx, const sp_grid_plan *p, sp_surface_fit *fit) {
    sp_scatter sites = sp_scatter_of(cx->pool, &p->grid);
    sp_joint_fit how = {.closed = {p->grid.closed[0], p->grid.closed[1]}};
    sp_net net = fit->net;
    if (!sp_fit_jointly(cx, &sites, p->options, &how, &net))
        return false;
    sp_errors errors = sp_net_errors(cx->pool, &net, &p->grid);
    if (!(errors.largest > sp_option_number(p->options, "tolerance"))) {
        fit->net = net;
        fit->errors = errors;
    }
    sp_report_norm(cx->pool, p->options, fit);
    return true;
}

/* Two passes are the optimum only for least squares on a full grid. Otherwise they choose the
 * knots, and the whole system gives the points, though it can keep no tolerance or pin. */
static bool approximate(sp_context *cx, const sp_grid_plan *p, const sp_grid *filled,
                        sp_surface_fit *fit) {
    static const char *const of_weights[] = {"rational", "weight_norm", "weight_search"};
    bool rational = sp_wants_rational(p->options), squares = sp_option_is(p->options, "norm", "l2");
    bool held = sp_option_given(p->options, "tolerance") || sp_option_on(p->options, "pin_ends");
    sp_options along[2] = {p->along[0], p->along[1]};
    for (size_t k = 0; k < SP_COUNT(of_weights) && rational; k++)
        leave_out(cx->pool, along, of_weights[k]);
    if (!held)
        leave_out(cx->pool, along, "norm");
    if (!fit_in_passes(cx, p, filled, along, fit))
        return false;
    size_t nodes = filled->count[0] * filled->count[1];
    bool has_holes = p->missing && sp_joint_fit_feasible(p->options, nodes, sp_net_size(&fit->net));
    return !(rational || (!held && (!squares || has_holes))) || refit_whole(cx, p, fit);
}

static bool fit_bounded(sp_context *cx, const sp_grid_plan *p, sp_surface_fit *fit) {
    sp_numbers above = sp_option_numbers(cx->pool, p->options, "above");
    if (sp_same(fit->method, "auto"))
        fit->net = sp_bounded_net(cx->pool, &p->grid);
    else if (sp_same(fit->method, "monotone")
                 ? !sp_monotone_net(cx, &p->grid, &fit->net)
                 : !sp_net_above(cx, &p->grid, above.count ? above.items[0] : 0, &fit->net))
        return false;
    fit->errors = sp_net_errors(cx->pool, &fit->net, &p->grid);
    return true;
}

static bool fit_net(sp_context *cx, const sp_grid_plan *p, sp_surface_fit *fit) {
    fit->method = sp_option_text(p->options, "method");
    if (sp_word_index(SP_BOUNDED_METHODS, fit->method) >= 0)
        return fit_bounded(cx, p, fit);
    /* Straight pieces never overshoot, and the corner that a half cell lacks must not make them. */
    size_t order = sp_same(fit->method, "linear") ? 1 : 2;
    sp_grid filled = p->missing ? sp_grid_filled(cx->pool, &p->grid, order) : p->grid;
    if (sp_same(fit->method, "approximate"))
        return approximate(cx, p, &filled, fit);
    return fit_in_passes(cx, p, &filled, (sp_options[]){p->along[0], p->along[1]}, fit);
}

bool sp_fit_grid(sp_context *cx, const sp_source *source, sp_grid grid, sp_options options,
                 const char *handled, sp_surface_fit *fit) {
    if (grid.count[0] < 2 || grid.count[1] < 2)
        return sp_fail(cx, SP_INVALID,
                       "a surface needs at least 2 rows of 2 values, not %zu of %zu; plot a single "
                       "row or column as a curve",
                       grid.count[0], grid.count[1]);
    sp_grid_plan plan;
    if (!sp_plan_grid(cx, source, grid, options, handled, &plan) ||
        !sp_check_search_options(cx, options))
        return false;
    *fit = (sp_surface_fit){0};
    if (plan.missing) {
        fit->trim = sp_trim_around_nodes(cx->pool, &plan.grid, NULL, NULL);
        if (fit->trim.count == 0)
            return sp_fail(cx, SP_INVALID,
                           "so many values are missing that no cell of the grid has three corners; "
                           "plot the rest as x,y,z rows");
    }
    if (!fit_net(cx, &plan, fit))
        return false;
    sp_map_set(cx->pool, &fit->report, "tolerance", sp_get(options.map, "tolerance"));
    return true;
}

/* The nodes as points (x, y, z) without parameter values. */
static sp_grid as_points(sp_pool *pool, const sp_grid *grid) {
    if (grid->width == 3)
        return *grid;
    sp_grid points = {.count = {grid->count[0], grid->count[1]}, .width = 3};
    points.values = SP_NEW(pool, double, 3 * grid->count[0] * grid->count[1]);
    for (size_t i = 0; i < grid->count[0]; i++)
        for (size_t j = 0; j < grid->count[1]; j++) {
            double *point = sp_grid_node(&points, 0, i, j);
            point[0] = grid->at[0][i];
            point[1] = grid->at[1][j];
            point[2] = *sp_grid_node(grid, 0, i, j);
        }
    return points;
}

static void add_markers(sp_context *cx, const sp_source *source, const sp_grid *grid) {
    sp_object object = {.type = SP_POINTS, .dimension = 3};
    double *points = object.points.points = as_points(cx->pool, grid).values;
    for (size_t node = 0; node < grid->count[0] * grid->count[1]; node++)
        if (!isnan(points[3 * node + 2]))
            memmove(points + 3 * object.points.count++, points + 3 * node, 3 * sizeof *points);
    for (size_t axis = 0; axis < 3; axis++)
        object.log[axis] = sp_fits_in_log(source, axis);
    sp_source_add(source, object);
}

bool sp_add_grid(sp_context *cx, const sp_source *source, sp_grid grid, const char *handled) {
    size_t missing = sp_grid_mark_missing(&grid), nodes = grid.count[0] * grid.count[1];
    if (sp_option_is(source->style, "style", "points") &&
        !sp_option_outside(cx->pool, source->fit, "as|grid") && missing < nodes) {
        add_markers(cx, source, &grid);
        return true;
    }
    /* On even knots, x and y are control values like z, and no longer the parameters. */
    if (sp_word_index("bspline|bezier", sp_option_text(source->fit, "method")) >= 0)
        grid = as_points(cx->pool, &grid);
    sp_surface_fit fit;
    if (!sp_fit_grid(cx, source, grid, source->fit, handled, &fit))
        return false;
    if (missing)
        sp_warn(cx, "%zu of the grid's %zu values %s missing, and the surface has a hole there",
                missing, nodes, missing == 1 ? "is" : "are");
    return sp_add_surface(cx, source, &fit, (sp_object){0});
}
