#include "server/fit/curve/approximation/knot_rules.h"

#include "protocol/base/text.h"
#include "server/fit/curve/approximation/genetic.h"
#include "server/fit/curve/approximation/knot_search.h"
#include "server/fit/curve/approximation/sites.h"
#include "server/numeric/knots.h"

/* Writes up to segments - 1 rising knots strictly within the samples' domain, and their number. */
typedef bool knot_rule(sp_context *cx, const sp_samples *samples, const sp_approximation *how,
                       size_t segments, double *knots, size_t *count);

static bool even_knots(sp_context *cx, const sp_samples *samples, const sp_approximation *how,
                       size_t segments, double *knots, size_t *count) {
    (void)cx;
    (void)how;
    sp_range domain = sp_samples_domain(samples);
    for (size_t i = 1; i < segments; i++)
        knots[i - 1] = domain.low + sp_width(domain) * ((double)i / (double)segments);
    *count = sp_keep_rising(knots, segments - 1, domain);
    return true;
}

static bool knots_by_density(sp_context *cx, const sp_samples *samples, const sp_approximation *how,
                             size_t segments, double *knots, size_t *count) {
    sp_sites sites = sp_sites_of(cx->pool, samples, how->degree);
    *count = SP_MIN(segments - 1, sites.slots);
    sp_even_places(&sites, *count, knots);
    *count = sp_knots_at(&sites, samples->u, knots, *count, knots);
    return true;
}

static const struct {
    const char *name;
    knot_rule *place;
} rules[] = {{"even", even_knots}, {"density", knots_by_density}, {"adaptive", sp_adaptive_knots}};

bool sp_space_by_rule(sp_context *cx, const sp_samples *samples, const sp_approximation *how,
                      const char *rule, size_t segments, sp_spline_space *space) {
    size_t row = 0, count;
    while (row + 1 < SP_COUNT(rules) && !sp_same(rules[row].name, rule))
        row++;
    double *knots = SP_NEW(cx->pool, double, segments);
    if (!rules[row].place(cx, samples, how, segments, knots, &count))
        return false;
    *space = sp_space_on(cx->pool, samples, how->degree, knots, count);
    return true;
}

/* The user's knots alone, or with those that a genetic search adds. */
static bool on_given_knots(sp_context *cx, const sp_samples *samples, const sp_approximation *how,
                           bool genetic, sp_spline_space *space) {
    sp_curve open;
    if (!sp_curve_on_given_knots(cx, sp_option_numbers(cx->pool, how->options, "knots"),
                                 how->degree, 1, sp_samples_domain(samples), &open))
        return sp_fail_in(cx, "fit.knots");
    sp_numbers given = {open.knots + how->degree + 1, open.count - how->degree - 1};
    if (genetic)
        return sp_genetic_space(cx, samples, how, given, space);
    *space = sp_space_on(cx->pool, samples, how->degree, given.items, given.count);
    return true;
}

bool sp_space_by_options(sp_context *cx, const sp_samples *samples, const sp_approximation *how,
                         size_t default_segments, sp_spline_space *space) {
    sp_options options = how->options;
    size_t segments = sp_option_count(options, "segments");
    const char *rule = sp_option_text(options, "knot_rule");
    bool genetic = sp_option_is(options, "knot_rule", "genetic");
    if (sp_option_is(options, "knot_rule", "quadratic")) {
        sp_set_error(cx, SP_USAGE, "--knot-rule quadratic makes its own curve; leave out --method");
        return sp_fail_in(cx, "fit.knot_rule");
    }
    if (!genetic && !sp_option_given(options, "knots")) {
        if (!sp_space_by_rule(cx, samples, how, rule ? rule : "even",
                              segments ? segments : default_segments, space))
            return false;
        if (space->curve.count - how->degree < segments)
            sp_warn(cx, "the rows leave room for only %zu of the %zu segments",
                    space->curve.count - how->degree, segments);
    } else if (!genetic && (segments || rule)) {
        return sp_fail(cx, SP_USAGE, "--knots and %s both set the knots; give one of them",
                       segments ? "--segments" : "--knot-rule");
    } else if (!on_given_knots(cx, samples, how, genetic, space)) {
        return false;
    }
    if (space->closed && space->columns < 3 && !samples->graph)
        return sp_fail(cx, SP_USAGE,
                       "a closed path of %zu segment%s would enclose nothing; give it at least 3",
                       space->columns, sp_plural(space->columns));
    return true;
}
