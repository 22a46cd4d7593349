#include "server/fit/series/confidence_check.h"

#include "server/fit/method.h"
#include "server/fit/outline/corners.h"
#include "server/numeric/solve/rational.h"

/* Passes if there is no cause. */
static bool refuse(sp_context *cx, const char *cause) {
    return !cause ||
           sp_refuse_option(cx, "confidence", sp_format(cx->pool, "--confidence %s", cause));
}

bool sp_check_confidence_type(sp_context *cx, const char *type, sp_options fit) {
    if (!sp_option_given(fit, "confidence") || sp_same(type, "samples"))
        return true;
    if (sp_same(type, "function"))
        return refuse(cx, "is for rows with noise, and an expression has none; leave it out");
    if (sp_word_index("surface|matrix|grid|surface_samples", type) >= 0)
        return refuse(cx, "is for graphs y(x), and a surface has no band; leave it out");
    return refuse(
        cx,
        sp_format(
            cx->pool,
            "is for a graph that is fitted to rows, not for an object of type \"%s\"; leave it out",
            type));
}

static const char *against_method(sp_pool *pool, const char *name) {
    if (sp_word_index("approximate|smooth", name) >= 0)
        return NULL;
    if (sp_find_method(name)->about.kind == SP_THROUGH_ROWS)
        return sp_format(
            pool,
            "needs a fit near the rows, but the method %s interpolates them, which leaves no "
            "residuals to estimate the noise; give --method smooth or approximate",
            name);
    return sp_format(pool,
                     "needs a least-squares or smoothing fit, which the method %s is not; give "
                     "--method smooth or approximate",
                     name);
}

static const char *against_options(sp_pool *pool, sp_options options) {
    if (!sp_option_is(options, "norm", "l2"))
        return sp_format(pool, "is for least squares, not for --norm %s; leave out one of them",
                         sp_option_text(options, "norm"));
    const struct {
        bool given;
        const char *flag, *effect;
    } obstacles[] = {
        {sp_option_given(options, "shape"), "--shape", "constrains the curve"},
        {sp_option_on(options, "pin_ends"), "--pin-ends", "constrains the curve"},
        {sp_wants_rational(options), "--rational", "makes the fit nonlinear"},
        {sp_option_given(options, "tolerance"), "--tolerance",
         "bounds the residuals, so that they do not measure the noise"},
        {sp_option_is(options, "knot_rule", "quadratic"), "--knot-rule quadratic",
         "follows the rows' tangents instead of fitting by least squares"},
        {sp_wants_corners(options) && !sp_option_is(options, "corners", "none"), "--corners",
         "pins the curve to some rows"},
        {sp_option_given(options, "map"), "--map", "turns the graph into a path"},
    };
    for (size_t i = 0; i < SP_COUNT(obstacles); i++)
        if (obstacles[i].given)
            return sp_format(pool, "has no meaning with %s, which %s; leave out one of them",
                             obstacles[i].flag, obstacles[i].effect);
    return NULL;
}

bool sp_check_confidence_method(sp_context *cx, sp_options options) {
    return !sp_option_given(options, "confidence") ||
           (refuse(cx, against_method(cx->pool, sp_option_text(options, "method"))) &&
            refuse(cx, against_options(cx->pool, options)));
}

bool sp_check_confidence_graph(sp_context *cx, sp_options options, bool graph) {
    return graph || !sp_option_given(options, "confidence") ||
           refuse(cx, "is for graphs y(x), and these rows are taken as a path; leave it out, or "
                      "give two columns --as graph");
}
