#include "server/fit/surface/scattered.h"

#include "protocol/nurbs/surface_bounds.h"
#include "server/fit/curve/approximation/settings.h"
#include "server/fit/method.h"
#include "server/fit/series/logarithmic.h"
#include "server/fit/surface/errors.h"
#include "server/fit/surface/plan.h"
#include "server/numeric/knots.h"
#include "server/numeric/solve/random.h"

#define SHARED_OPTIONS "method|as|extrapolate|degree|"
#define KNOT_OPTIONS "segments|knots|u_knots|v_knots"

/* For tame(): a smoothness in spans, and a share of the rows' range. */
static const double SLIGHT = 0.25, WILD = 0.15;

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

static bool set_knots(sp_context *cx, const sp_scatter *sites, const scheme *s,
                      const sp_source *source, size_t d, sp_curve *along) {
    sp_options options = sp_surface_options_along(cx->pool, source->fit, d);
    if (sp_fits_in_log(source, d) && !sp_take_logarithms_of(cx, "knots", &options))
        return false;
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

static sp_errors errors_of(const sp_surface *surface, const sp_scatter *sites) {
    sp_error_sum sum = {0};
    for (size_t i = 0; i < sites->count; i++) {
        double point[3];
        sp_surface_point(surface, sites->at[0][i], sites->at[1][i], point);
        sp_error_sum_add(&sum, fabs(point[2] - sites->values[i]), 1);
    }
    return sp_error_sum_total(&sum);
}

/* Rows that crowd a span can be met only by wild swings elsewhere. Slight smoothing shows that,
 * since it changes a sound interpolant but little, and is then the truer picture. */
static bool tame(sp_context *cx, const sp_scatter *sites, sp_options options, sp_net *net) {
    sp_joint_fit how = {.smooth = true, .smoothness = SLIGHT / sqrt((double)sp_net_size(net))};
    sp_net smoothed = *net;
    if (!sp_fit_jointly(cx, sites, options, &how, &smoothed))
        return false;
    sp_range heights = sp_range_of(sites->values, sites->count, 1);
    for (size_t i = 0; i < sp_net_size(net); i++)
        if (fabs(net->points[i] - smoothed.points[i]) > WILD * sp_width(heights)) {
            *net = smoothed;
            break;
        }
    return true;
}

static bool swings(const sp_surface *surface, sp_range heights) {
    sp_box window = sp_box_everything(), bounds = sp_box_empty();
    sp_surface_extend_bounds(surface, true, &window, &bounds);
    double beyond = fmax(bounds.axis[2].high - heights.high, heights.low - bounds.axis[2].low);
    return beyond > heights.high - heights.low + 1e-9 * fabs(heights.high);
}

static void tell(sp_context *cx, const sp_scatter *sites, sp_options options,
                 const sp_surface *surface, const sp_surface_fit *fit) {
    sp_range heights = sp_range_of(sites->values, sites->count, 1);
    if (sp_same(fit->method, "smooth") && !sp_option_given(options, "method") &&
        !sp_option_given(options, "smoothness"))
        sp_warn(cx,
                "the rows form no grid, so a smooth surface passes near them (--smoothness %.2g, "
                "largest error %.3g); --as path joins them and --style points marks them",
                sp_number_of(sp_get(fit->report, "smoothness")), fit->errors.largest);
    if (sp_same(fit->method, "interpolate") &&
        fit->errors.largest > 1e-6 * sp_width(heights) + 1e-12 * fabs(heights.high))
        sp_warn(cx,
                "some rows lie too close together for the surface to pass through them all; it "
                "misses by up to %.3g",
                fit->errors.largest);
    if (sp_same(fit->method, "approximate") && swings(surface, heights))
        sp_warn(cx, "the surface swings far beyond the rows where few of them hold it; use fewer "
                    "--segments or --method smooth");
}

static bool fit_points(sp_context *cx, const sp_scatter *sites, sp_options options,
                       sp_surface_fit *fit) {
    sp_joint_fit how = {.smooth = sp_same(fit->method, "smooth"),
                        .smoothness = sp_option_number(options, "smoothness")};
    sp_surface surface;
    if (!sp_fit_jointly(cx, sites, options, &how, &fit->net) ||
        (sp_same(fit->method, "interpolate") && !tame(cx, sites, options, &fit->net)) ||
        !sp_net_surface(cx, &fit->net, &surface))
        return false;
    surface.trim = fit->trim.loops;
    surface.trim_count = fit->trim.count;
    fit->errors = errors_of(&surface, sites);
    if (how.smooth)
        sp_map_set(cx->pool, &fit->report, "smoothness", sp_real(how.smoothness));
    if (sp_same(fit->method, "approximate"))
        sp_report_norm(cx->pool, options, fit);
    tell(cx, sites, options, &surface, fit);
    return true;
}

bool sp_fit_scattered(sp_context *cx, const sp_source *source, const sp_scatter *sites,
                      sp_surface_fit *fit) {
    sp_options options = source->fit;
    const scheme *s;
    if (!choose_scheme(cx, options, &s) || !sp_check_search_options(cx, options))
        return false;
    *fit = (sp_surface_fit){
        .method = s->name,
        .trim = sp_trim_to_hull(cx->pool, sites->at[0], sites->at[1], sites->count)};
    if (fit->trim.count == 0)
        return sp_fail(
            cx, SP_INVALID,
            "the rows' x and y lie on one line, so they span no surface; --as path joins "
            "them and --style points marks them");
    if (sp_option_on(options, "extrapolate"))
        fit->trim = (sp_trim_loops){0};
    for (size_t d = 0; d < 2; d++)
        if (!set_knots(cx, sites, s, source, d, &fit->net.along[d]))
            return sp_fail_in(cx, "fit.knots");
    return fit_points(cx, sites, options, fit);
}
