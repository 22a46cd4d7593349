#include "server/fit/curve/approximation/settings.h"

#include "server/fit/curve/approximation/sites.h"
#include "server/fit/method.h"
#include "server/numeric/solve/rational.h"

static unsigned read_shapes(sp_pool *pool, sp_options options) {
    const char *choices = sp_option_find("shape", SP_SCOPE_FIT, NULL)->choices;
    sp_value words = sp_get(options.map, "shape");
    unsigned shapes = 0;
    for (size_t i = 0; i < sp_length(words); i++)
        shapes |= 1U << (unsigned)sp_word_index(choices, sp_text_of(pool, sp_item(words, i)));
    return shapes & (SP_INCREASING | SP_DECREASING) ? shapes & ~(unsigned)SP_MONOTONE : shapes;
}

static bool check_shapes(sp_context *cx, const sp_samples *samples, const sp_approximation *how) {
    unsigned shapes = how->shapes;
    if (shapes && samples->width > 1)
        return sp_refuse_option(cx, "shape",
                                "--shape is for graphs y(x); leave it out or give --as graph");
    if (shapes && how->rational)
        return sp_refuse_option(cx, "shape",
                                "--shape cannot be kept by a --rational fit; give one of them");
    if (shapes & ~(unsigned)SP_POSITIVE && samples->closed)
        return sp_refuse_option(
            cx, "shape",
            "a periodic graph of this --shape would be constant; leave out --ends closed");
    if ((shapes & SP_INCREASING && shapes & SP_DECREASING) ||
        (shapes & SP_CONVEX && shapes & SP_CONCAVE))
        return sp_refuse_option(cx, "shape", "--shape names two opposites; give one of them");
    return true;
}

bool sp_check_search_options(sp_context *cx, sp_options options) {
    bool random = sp_weights_by_chance(options), quadratic = false;
    for (size_t direction = 0; direction < 2; direction++) {
        sp_options along = sp_options_along(cx->pool, options, direction);
        random |= sp_option_is(along, "knot_rule", "genetic");
        quadratic |= sp_option_is(along, "knot_rule", "quadratic");
    }
    if (sp_option_given(options, "seed") && !random)
        return sp_refuse_option(
            cx, "seed",
            "--seed does not apply where no random search runs; leave it out, or give "
            "--knot-rule genetic or --weight-search evolution or annealing");
    if (sp_option_given(options, "iterations") && !random && !quadratic)
        return sp_refuse_option(
            cx, "iterations",
            "--iterations does not apply where no search heeds it; leave it out, or give "
            "--knot-rule genetic or quadratic, or --weight-search evolution or annealing");
    return true;
}

bool sp_read_approximation(sp_context *cx, const sp_samples *samples, sp_options options,
                           sp_approximation *how) {
    bool by_default = sp_option_given(options, "tolerance") && !samples->graph && !samples->fixed_u;
    *how = (sp_approximation){.degree = sp_option_count(options, "degree"),
                              .norm = (sp_norm)sp_option_choice(options, "norm"),
                              .pinned = sp_option_on(options, "pin_ends"),
                              .rational = sp_wants_rational(options),
                              .correcting = sp_option_given(options, "param_correction")
                                                ? sp_option_on(options, "param_correction")
                                                : by_default,
                              .shapes = read_shapes(cx->pool, options),
                              .options = options};
    if (!sp_check_free_ends(cx, options) || !check_shapes(cx, samples, how))
        return false;
    /* A pass over a grid is no series, and is not told of the searches that follow it. */
    if (samples->series_count && !sp_check_search_options(cx, options))
        return false;
    if (how->pinned && samples->closed && how->rational)
        return sp_refuse_option(
            cx, "pin_ends",
            "a closed rational curve cannot be pinned; leave out --pin-ends or --rational");
    if (how->correcting && (samples->graph || samples->width > 3))
        return sp_refuse_option(
            cx, "param_correction",
            "--param-correction is for paths, and a graph's parameter is x; leave it out "
            "or give --as path");
    if (!how->rational &&
        (sp_option_given(options, "weight_norm") || sp_option_given(options, "weight_search")))
        return sp_refuse_option(
            cx, "rational",
            "--weight-norm and --weight-search are for rational fits; leave out --no-rational");
    sp_range domain = sp_samples_domain(samples);
    if (!(sp_width(domain) < 1e307))
        return sp_fail(cx, SP_FIT_FAILED,
                       "the range of x is too wide to compute with; scale it down");
    size_t distinct = sp_distinct_up_to(samples, how->degree + 1);
    if (!samples->closed)
        how->degree = sp_feasible_degree(cx, options, distinct);
    return true;
}
