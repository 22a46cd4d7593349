/* The classical spline through every row. */
#include "server/fit/curve/interpolation/interpolant.h"
#include "server/fit/method.h"

static sp_ends ends_of(const sp_samples *samples, sp_options options) {
    if (samples->closed)
        return SP_ENDS_CLOSED;
    if (sp_option_given(options, "ends"))
        return (sp_ends)sp_option_choice(options, "ends");
    return sp_option_given(options, "tangents") ? SP_ENDS_CLAMPED : SP_ENDS_NOT_A_KNOT;
}

static bool check_tangents(sp_context *cx, const sp_samples *samples, sp_options options,
                           sp_ends ends, size_t given) {
    if (ends != SP_ENDS_CLAMPED)
        return !sp_option_given(options, "tangents") ||
               sp_fail(cx, SP_USAGE, "--tangents is for --ends clamped; leave out it or --ends");
    if (sp_option_count(options, "degree") == 1)
        return sp_fail(cx, SP_USAGE,
                       "straight lines cannot follow --tangents; raise --degree to 2 or more");
    return given == 2 * samples->width ||
           sp_fail(
               cx, SP_USAGE, "clamped ends need --tangents with %zu numbers, not %zu: %s",
               2 * samples->width, given,
               samples->graph
                   ? "the first slope and the last, as in --tangents 0,1"
                   : "the derivative at the start and then at the end, coordinate by coordinate");
}

static bool fit_interpolate(sp_context *cx, const sp_samples *samples, sp_options options,
                            sp_fit *fit) {
    sp_ends ends = ends_of(samples, options);
    sp_numbers tangents = sp_option_numbers(cx->pool, options, "tangents");
    if (!check_tangents(cx, samples, options, ends, tangents.count))
        return sp_fail_in(cx, "fit.tangents");
    size_t wanted = sp_option_count(options, "degree");
    size_t degree = sp_interpolant_degree(samples->count, wanted, ends);
    if (degree < wanted)
        sp_note_lower_degree(cx, samples->count, wanted, degree);
    return sp_interpolant(cx, samples, degree, ends, tangents.items, &fit->curve);
}

const sp_fit_method sp_interpolate_method = {.about = {.names = "interpolate",
                                                       .kind = SP_THROUGH_ROWS,
                                                       .phrases = "interpolating spline",
                                                       .options = "degree|ends|tangents",
                                                       .implied_by = "degree|ends|tangents"},
                                             .fit = fit_interpolate};
