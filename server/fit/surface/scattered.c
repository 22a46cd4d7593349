#include "server/fit/surface/scattered.h"

#include "server/fit/method.h"
#include "server/fit/numeric/knots.h"
#include "server/fit/solve/chance.h"
#include "server/fit/surface/errors.h"
#include "server/fit/surface/gridded.h"

#define SHARED_OPTIONS "method|as|extrapolate|degree|"
#define KNOT_OPTIONS "segments|knots|u_knots|v_knots"

typedef struct {
    const char *name, *options;
    double spans_per_root; /* the default spans of a direction, over the root of the rows */
    size_t most_spans;
} scheme;

/* Without a name, the first that heeds all options is taken. */
static const scheme SCHEMES[] = {
    {"smooth", SHARED_OPTIONS "smoothness", 3, 32},
    {"approximate",
     SHARED_OPTIONS KNOT_OPTIONS "|norm|rational|weight_norm|weight_search|" SP_SEARCH_OPTIONS,
     0.25, 12},
    {"smooth", SHARED_OPTIONS KNOT_OPTIONS "|smoothness", 3, 32},
    {"interpolate", SHARED_OPTIONS KNOT_OPTIONS, 4, 40},
};

static bool choose_scheme(sp_context *cx, sp_options options, const scheme **chosen) {
    const char *name = sp_option_text(options, "method"), *ignored = NULL;
    for (*chosen = SCHEMES; *chosen < SCHEMES + SP_COUNT(SCHEMES); ++*chosen) {
        if (!sp_same(name, "auto") && !sp_same(name, (*chosen)->name))
            continue;
        ignored = sp_option_outside(cx->pool, options, (*chosen)->options);
        if (!ignored)
            return true;
    }
    if (ignored)
        sp_set_error(
            cx, SP_USAGE, "%s does not apply to %s over rows that form no grid; leave it out",
            sp_option_flag(cx->pool, ignored),
            sp_same(name, "auto") ? "a surface" : sp_format(cx->pool, "the method %s", name));
    else
        sp_set_error(
            cx, SP_USAGE,
            "rows that form no grid are fitted by smooth, approximate or interpolate, not by '%s'",
            name);
    return sp_fail_in(cx, "fit.%s", ignored ? ignored : "method");
}

static bool set_knots(sp_context *cx, const sp_scatter *sites, const scheme *s, sp_options options,
                      size_t d, sp_curve *along) {
    sp_range domain = sp_range_of(sites->at[d], sites->count, 1);
    size_t degree = sp_option_count(options, "degree"),
           spans = sp_option_count(options, "segments");
    if (sp_option_given(options, "knots"))
        return sp_curve_on_given_knots(cx, sp_option_numbers(cx->pool, options, "knots"), degree, 1,
                                       domain, along);
    if (spans == 0)
        spans = SP_MIN((size_t)ceil(s->spans_per_root * sqrt((double)sites->count)), s->most_spans);
    *along = sp_curve_on_even_knots(cx->pool, degree, 1, domain, spans);
    return true;
}

static bool measure(sp_context *cx, const sp_scatter *sites, sp_surface_fit *fit) {
    sp_surface surface;
    sp_error_sum sum = {0};
    if (!sp_net_surface(cx, &fit->net, &surface))
        return false;
    for (size_t i = 0; i < sites->count; i++) {
        double point[3];
        sp_surface_point(&surface, sites->at[0][i], sites->at[1][i], point);
        sp_error_sum_add(&sum, fabs(point[2] - sites->values[i]), 1);
    }
    fit->errors = sp_error_sum_total(&sum);
    return true;
}

static void tell(sp_context *cx, const sp_scatter *sites, sp_options options,
                 const sp_whole_fit *how, const sp_surface_fit *fit) {
    sp_range heights = sp_range_of(sites->values, sites->count, 1);
    if (how->smooth && !sp_option_given(options, "method") &&
        !sp_option_given(options, "smoothness"))
        sp_warn(cx,
                "the rows form no grid, so a smooth surface passes near them (--smoothness %.2g, "
                "largest error %.3g); --as path joins them and --style points marks them",
                how->smoothness, fit->errors.largest);
    if (sp_same(fit->method, "interpolate") &&
        fit->errors.largest > 1e-6 * (heights.high - heights.low) + 1e-12 * fabs(heights.high))
        sp_warn(cx,
                "some rows lie too close together for the surface to pass through them all; it "
                "misses by up to %.3g",
                fit->errors.largest);
}

bool sp_fit_scattered(sp_context *cx, const sp_scatter *sites, sp_options options,
                      sp_surface_fit *fit) {
    const scheme *s;
    if (!choose_scheme(cx, options, &s))
        return false;
    *fit = (sp_surface_fit){
        .method = s->name,
        .trim = sp_outline_hull(cx->pool, sites->at[0], sites->at[1], sites->count)};
    if (fit->trim.count == 0)
        return sp_fail(
            cx, SP_INVALID,
            "the rows' x and y lie on one line, so they span no surface; --as path joins "
            "them and --style points marks them");
    if (sp_option_on(options, "extrapolate"))
        fit->trim = (sp_outline){0};
    sp_whole_fit how = {.smooth = sp_same(s->name, "smooth"),
                        .smoothness = sp_option_number(options, "smoothness")};
    for (size_t d = 0; d < 2; d++)
        if (!set_knots(cx, sites, s, sp_surface_options_along(cx->pool, options, d), d,
                       &fit->net.along[d]))
            return sp_fail_in(cx, "fit.knots");
    if (!sp_fit_whole(cx, sites, options, &how, &fit->net) || !measure(cx, sites, fit))
        return false;
    if (how.smooth)
        sp_map_set(cx->pool, &fit->report, "smoothness", sp_real(how.smoothness));
    tell(cx, sites, options, &how, fit);
    return true;
}
