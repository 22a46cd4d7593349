#include "server/fit/surface/plan.h"

#include "protocol/plot/view.h"
#include "server/fit/defaults.h"
#include "server/fit/series/logarithmic.h"
#include "server/fit/series/parameterize.h"
#include "server/fit/surface/joint_fit.h"
#include "server/fit/surface/lines.h"
#include "server/numeric/solve/rational.h"

enum {
    /* Beyond this a cell is a pixel or two, and rounding its corners adds nothing. */
    MOST_NODES_TO_ROUND = 100000,
    MOST_CONTROL_POINTS = 16000000
};

#define CURVE_METHODS "continuous|outline|polygon|convex|concave"

static const char *const OWN_OPTIONS[][3] = {{"u_knots", "v_knots", "knots"},
                                             {"u_tangents", "v_tangents", "tangents"}};

sp_options sp_surface_options_along(sp_pool *pool, sp_options options, size_t direction) {
    sp_options along = sp_options_along(pool, options, direction);
    for (size_t k = 0; k < SP_COUNT(OWN_OPTIONS); k++) {
        sp_value own = sp_get(options.map, OWN_OPTIONS[k][direction]);
        if (!sp_is_nil(own))
            sp_options_set(pool, &along, OWN_OPTIONS[k][2], own);
        for (size_t d = 0; d < 2; d++)
            sp_options_set(pool, &along, OWN_OPTIONS[k][d], sp_nil());
    }
    if (sp_option_given(options, OWN_OPTIONS[0][direction]))
        sp_options_set(pool, &along, "segments", sp_nil());
    return along;
}

/* A pair of ends is the only way to close one direction, or to clamp one. */
static void settle_pairs(sp_pool *pool, sp_grid_plan *p) {
    for (size_t d = 0; d < 2; d++) {
        sp_options *own = &p->along[d], other = p->along[1 - d];
        if (!sp_same(sp_option_text(p->options, "method"), "interpolate") &&
            !sp_option_is(*own, "ends", "closed") && sp_option_is(other, "ends", "closed"))
            sp_options_set(pool, own, "ends", sp_nil());
        if (sp_option_given(*own, "ends") && !sp_option_is(*own, "ends", "clamped") &&
            sp_option_is(other, "ends", "clamped"))
            sp_options_set(pool, own, "tangents", sp_nil());
    }
}

/* What `auto` stands for. */
static const char *default_method(const sp_grid *grid) {
    if (grid->width > 1)
        return "interpolate";
    return grid->count[0] * grid->count[1] <= MOST_NODES_TO_ROUND ? "auto" : "linear";
}

static bool choose_method(sp_context *cx, sp_grid_plan *p, const char *handled) {
    sp_options first = sp_surface_options_along(cx->pool, p->options, 0);
    sp_options both =
        sp_options_merge(cx->pool, first, sp_surface_options_along(cx->pool, p->options, 1));
    bool placed = p->grid.at[0] && p->grid.at[1];
    bool closes = sp_option_is(first, "ends", "closed") || sp_option_is(both, "ends", "closed");
    handled = sp_format(cx->pool, "as|%s%s%s", handled, placed ? "" : "|" SP_PARAMETER_OPTIONS,
                        closes && placed ? "|period" : "");
    if (!sp_choose_method(cx, &both, handled, &p->method))
        return false;
    const char *name = sp_option_text(both, "method");
    const char *idle = sp_option_outside(cx->pool, both,
                                         sp_format(cx->pool, "method|polynomial|%s%s", handled,
                                                   sp_same(name, "positive") ? "|above" : ""));
    if (idle && sp_word_index(SP_BOUNDED_METHODS, name) >= 0) {
        sp_set_error(cx, SP_USAGE,
                     "%s does not apply to a surface's method %s; leave it out, or use --method "
                     "hermite",
                     sp_option_flag(cx->pool, idle), name);
        return sp_fail_in(cx, "fit.%s", idle);
    }
    if (sp_same(name, "auto"))
        p->method = sp_find_method(name = default_method(&p->grid));
    sp_options_set(cx->pool, &p->options, "method", sp_str(name));
    return true;
}

/* Refuses what a curve method offers but a surface cannot keep. */
static bool check_suits_surface(sp_context *cx, const sp_grid_plan *p) {
    const char *name = sp_option_text(p->options, "method");
    if (sp_word_index(CURVE_METHODS, name) >= 0)
        return sp_refuse_option(
            cx, "method",
            sp_format(
                cx->pool,
                "the method %s is for curves; for a grid, try interpolate, approximate or smooth",
                name));
    if (sp_word_index(SP_BOUNDED_METHODS, name) >= 0 && p->grid.width > 1)
        return sp_refuse_option(
            cx, "method",
            sp_format(cx->pool,
                      "the method %s is for heights, not a grid of points; try --tension 8", name));
    if (sp_option_given(p->options, "shape"))
        return sp_refuse_option(
            cx, "shape",
            "--shape is for curves; --method monotone or positive keeps the shape of a "
            "grid of heights");
    if (sp_option_on(p->options, "param_correction"))
        return sp_refuse_option(cx, "param_correction",
                                "--param-correction is for curves; leave it out");
    if (sp_option_on(p->options, "pin_ends") && sp_wants_rational(p->options))
        return sp_refuse_option(
            cx, "pin_ends",
            "a rational surface cannot be pinned; leave out --pin-ends or --rational");
    return sp_option_numbers(cx->pool, p->options, "above").count < 2 ||
           sp_refuse_option(cx, "above", "for a surface --above takes one level");
}

static bool set_directions(sp_context *cx, sp_grid_plan *p, sp_options defaults) {
    if (!sp_bound_logarithms(cx, (bool[3]){false, p->grid.log[2], false}, true, &p->options))
        return false;
    sp_options all = sp_with_defaults(
        cx->pool, p->options, defaults,
        sp_option_given(p->options, "exponent") ? "degree|metric" : "degree|param|metric");
    for (size_t d = 0; d < 2; d++) {
        p->along[d] = sp_surface_options_along(cx->pool, all, d);
        if (p->grid.width == 1 && p->grid.log[d] &&
            !sp_take_logarithms_of(cx, "knots", &p->along[d]))
            return false;
    }
    settle_pairs(cx->pool, p);
    return true;
}

static bool arrange_direction(sp_context *cx, sp_grid_plan *p, size_t d) {
    sp_options *options = &p->along[d];
    bool approximates = p->method->approximates && p->method->approximates(*options);
    sp_prefer_own_param(cx->pool, p->method, options);
    bool joins_itself = p->grid.width == 3 && !sp_option_given(*options, "ends") &&
                        !sp_option_given(*options, "tangents") && !approximates &&
                        sp_word_index(p->method->about.options, "ends") >= 0 &&
                        sp_grid_has_seam(&p->grid, d);
    if (joins_itself)
        sp_options_set(cx->pool, options, "ends", sp_str("closed"));
    if (sp_option_is(*options, "ends", "closed") && !sp_grid_close(cx, &p->grid, d, *options))
        return false;
    return p->grid.at[d] || (sp_check_parameterization(cx, *options) &&
                             sp_grid_parameterize(cx, &p->grid, d, *options, approximates));
}

/* The default degree gives way to a small grid; one that was asked for does not. */
static bool settle_degree(sp_context *cx, sp_grid_plan *p, size_t d) {
    size_t degree = sp_option_count(p->along[d], "degree"), lines = p->grid.count[d];
    if (degree < lines)
        return true;
    if (!sp_option_given(p->options, "degree")) {
        sp_options_set(cx->pool, &p->along[d], "degree", sp_count(lines - 1));
        return true;
    }
    sp_set_error(cx, SP_INVALID,
                 "degree %zu needs at least %zu rows along %c, but the grid has %zu; use degree "
                 "%zu or less there",
                 degree, degree + 1, (p->grid.width == 1 ? "xy" : "uv")[d], lines, lines - 1);
    return sp_fail_in(cx, "fit.degree");
}

/* Where the options leave the number of spans open, this counts the fewest. */
static bool check_size(sp_context *cx, const sp_grid_plan *p) {
    size_t nodes = p->grid.count[0] * p->grid.count[1], points = 1;
    for (size_t d = 0; d < 2; d++)
        points *= sp_option_count(p->along[d], "segments") +
                  sp_option_numbers(cx->pool, p->along[d], "knots").count +
                  sp_option_count(p->along[d], "degree");
    if (sp_wants_rational(p->options) || !sp_option_is(p->options, "norm", "l2"))
        return sp_check_joint_fit(cx, p->options, nodes - SP_MIN(p->missing, nodes), points);
    return points <= MOST_CONTROL_POINTS ||
           sp_fail(cx, SP_LIMIT,
                   "a surface may have at most %d control points, not %zu; use fewer --segments",
                   MOST_CONTROL_POINTS, points);
}

bool sp_plan_grid(sp_context *cx, const sp_source *source, sp_grid grid, sp_options options,
                  const char *handled, sp_grid_plan *plan) {
    *plan = (sp_grid_plan){.grid = grid, .options = options};
    plan->missing = sp_grid_mark_missing(&plan->grid);
    for (size_t axis = 0; axis < 3; axis++)
        plan->grid.log[axis] = sp_axis_is_log(source->plot->options, axis);
    if (!choose_method(cx, plan, handled) || !check_suits_surface(cx, plan) ||
        !set_directions(cx, plan, sp_fit_defaults(source)))
        return false;
    for (size_t d = 0; d < 2; d++)
        if (!arrange_direction(cx, plan, d) || !settle_degree(cx, plan, d))
            return false;
    return check_size(cx, plan);
}
