#include "server/fit/formula/bivariate/plotting.h"

#include "server/fit/defaults.h"
#include "server/fit/formula/bivariate/autoscale.h"
#include "server/fit/formula/bivariate/formula.h"
#include "server/fit/formula/bivariate/patches.h"
#include "server/fit/formula/bivariate/verification.h"
#include "server/fit/formula/requested_range.h"
#include "server/fit/surface/gridded.h"

#include <math.h>
#include <string.h>

enum {
    LEAST_CHECKS = 110,
    /* Control points: for a first try, by default, and to meet a tolerance that was asked for. */
    MODEST_POINTS = 120 * 120,
    USUAL_POINTS = 400 * 400,
    MOST_POINTS = 1000 * 1000,
    DEFAULT_SAMPLES = 41,
    MOST_SAMPLES = 4000000
};
/* The default tolerance, as a share of the view. */
static const double TOLERANCE = 1e-4;
/* An error of so many default tolerances can be seen. */
static const double VISIBLE_EXCESS = 10;
/* Beyond this excess of a modest cubic, one of the usual largest size misses too. */
static const double HOPELESS_EXCESS = 100;

typedef struct {
    const sp_source *source;
    sp_evaluator *evaluator;
    sp_bivariate *bivariate;
    const char *const *names;
    sp_aim aim;
    sp_object common; /* the view */
    sp_patch worst;   /* of those that were added */
} job;

static double in_data_units(const job *j, size_t axis, double value) {
    return sp_fits_in_log(j->source, axis) ? pow(10, value) : value;
}

/* Without the digits that mean nothing within this range. */
static double rounded(double value, sp_range range) {
    double digit = pow(10, floor(log10(sp_width(range))) - 3);
    return digit > 0 ? round(value / digit) * digit + 0.0 : value;
}

static double allowed_over(const job *j, sp_range view) {
    if (sp_option_given(j->source->fit, "tolerance"))
        return sp_option_number(j->source->fit, "tolerance");
    double allowed =
        fmax(TOLERANCE * sp_width(view), 1e-12 * fmax(fabs(view.low), fabs(view.high)));
    return allowed > 0 ? allowed : 1e-12;
}

static bool refuse_empty(sp_context *cx, const job *j) {
    return sp_fail(
        cx, SP_INVALID,
        "the expression has no real%s value over any area of these ranges%s; change the ranges",
        sp_fits_in_log(j->source, 2) ? ", positive" : "",
        sp_option_given(j->source->plot->options, "zrange") ? " within --zrange" : "");
}

static bool take_aim(sp_context *cx, job *j) {
    size_t width = j->bivariate->width, first = 3 - width;
    sp_range asked[3];
    for (size_t c = 0; c < width; c++)
        asked[c] = sp_requested_range(j->source, first + c);
    if (!sp_autoscale_bivariate(cx->pool, j->bivariate, asked, &j->aim.window))
        return refuse_empty(cx, j);
    for (size_t c = 0, axis = first; c < width; c++, axis++) {
        sp_range view = j->common.view.axis[axis] = j->aim.window.view[c];
        const bool *clipped = j->aim.window.clipped[c];
        j->aim.allowed[c] = allowed_over(j, view);
        j->common.has_view[axis] = clipped[0] || clipped[1];
        double margin = SP_TRIM_MARGIN * sp_width(view);
        j->source->reach->followed.axis[axis] = (sp_range){
            clipped[0] ? view.low - margin : -INFINITY, clipped[1] ? view.high + margin : INFINITY};
        bool shared = !isnan(j->source->reach->view.axis[axis].low);
        if ((clipped[0] && (shared || isnan(asked[c].low))) ||
            (clipped[1] && (shared || isnan(asked[c].high))))
            sp_warn(cx,
                    "%s grows without bound, so it is shown from %.3g to %.3g; --%srange sets "
                    "another view",
                    sp_axis_name(axis), in_data_units(j, axis, rounded(view.low, view)),
                    in_data_units(j, axis, rounded(view.high, view)), sp_axis_name(axis));
    }
    sp_options options =
        sp_with_defaults(cx->pool, j->source->fit, sp_fit_defaults(j->source), "degree");
    for (size_t d = 0; d < 2; d++)
        j->aim.degree[d] = sp_option_count(sp_options_along(cx->pool, options, d), "degree");
    j->aim.least_checks = LEAST_CHECKS;
    return true;
}

static void warn_if_missed(sp_context *cx, const job *j, const sp_patch *patch) {
    double at[2] = {patch->worst_at[0], patch->worst_at[1]};
    for (size_t d = 0; d < 2; d++) {
        at[d] = rounded(at[d], j->bivariate->domain[d]);
        at[d] = j->bivariate->width == 1 ? in_data_units(j, d, at[d]) : at[d];
    }
    if (patch->fit.measure.excess > 1)
        sp_warn(cx,
                "the surface changes too sharply for the tolerance %.2g: near %s = %g, %s = %g the "
                "fit is off by %.2g, as it must be if the function has no limit there",
                patch->tolerance, j->names[0], at[0], j->names[1], at[1],
                patch->fit.measure.errors.largest);
}

/* Each patch gets its share of the parameter lines, so that they keep their spacing. */
static sp_options style_of(sp_pool *pool, const job *j, const sp_patch *patch) {
    sp_options style = {0};
    sp_value lines = sp_list();
    for (size_t d = 0; d < 2; d++) {
        size_t all = sp_option_count(sp_options_along(pool, j->source->style, d), "mesh_lines");
        sp_list_add(pool, &lines,
                    sp_count(1 + (size_t)fmax(1, round(patch->shares[d] * (double)(all - 1)))));
    }
    if (fmin(patch->shares[0], patch->shares[1]) < 0.9)
        sp_options_set(pool, &style, "mesh_lines", lines);
    return style;
}

static bool add_patches(sp_context *cx, job *j, sp_patch *patches, size_t count) {
    for (sp_patch *patch = patches; patch < patches + count; patch++) {
        sp_object object = j->common;
        object.style = style_of(cx->pool, j, patch);
        sp_map_set(cx->pool, &patch->fit.surface.report, "tolerance", sp_real(patch->tolerance));
        if (!sp_add_surface(cx, j->source, &patch->fit.surface, object))
            return false;
        if (patch == patches || patch->fit.measure.excess > j->worst.fit.measure.excess)
            j->worst = *patch;
    }
    return true;
}

static bool fit_whole(sp_context *cx, job *j, size_t points, sp_patch *whole) {
    j->aim.most_points = points;
    j->aim.tentative = points == MODEST_POINTS;
    *whole = (sp_patch){.shares = {1, 1}};
    if (!sp_fit_bivariate(cx, j->bivariate, &j->aim, &whole->fit))
        return false;
    memcpy(whole->worst_at, whole->fit.measure.worst_at, sizeof whole->worst_at);
    for (size_t c = 0; c < j->bivariate->width; c++)
        whole->tolerance = fmax(whole->tolerance, j->aim.allowed[c]);
    return true;
}

/* A patch that needs trimming has met something that the slabs did not foresee. */
static bool are_better(const sp_patches *patches, const sp_patch *whole) {
    double bar = fmax(1, whole->fit.measure.errors.rms / whole->tolerance), squares = 0, area = 0;
    for (const sp_patch *patch = patches->items; patch && patch < patches->items + patches->count;
         patch++) {
        double size = patch->shares[0] * patch->shares[1];
        squares += size * pow(patch->fit.measure.errors.rms / patch->tolerance, 2);
        area += size;
        if (patch->fit.surface.trim.count && !whole->fit.empty)
            return false;
    }
    return patches->count > 0 && squares <= area * bar * bar;
}

static size_t most_points(const job *j) {
    return sp_option_given(j->source->fit, "tolerance") ? MOST_POINTS : USUAL_POINTS;
}

static double largest_excess(const sp_patches *patches) {
    double largest = 0;
    for (size_t i = 0; i < patches->count; i++)
        largest = fmax(largest, patches->items[i].fit.measure.excess);
    return largest;
}

static bool fit_in_patches(sp_context *cx, job *j, bool ridged, sp_patches *patches) {
    const double allowed[3] = {allowed_over(j, j->bivariate->domain[0]),
                               allowed_over(j, j->bivariate->domain[1]), j->aim.allowed[0]};
    sp_bivariate bivariate = *j->bivariate;
    bivariate.ridged = ridged;
    j->aim.most_points = most_points(j);
    j->aim.tentative = false;
    *patches = (sp_patches){0};
    return bivariate.width > 1 || (ridged && !bivariate.branch) ||
           sp_fit_patches(cx, &bivariate, &j->aim, allowed, patches);
}

/* One spline of modest size, else patches between breaks, else one large spline. If the modest one
 * is far off, patches between the crests of ridges are tried before the large one too. */
static bool fit_to_tolerance(sp_context *cx, job *j) {
    sp_patch whole;
    sp_patches patches, ridged = {0};
    if (!fit_whole(cx, j, MODEST_POINTS, &whole))
        return false;
    if (whole.fit.measure.excess <= 1 && !whole.fit.empty)
        return add_patches(cx, j, &whole, 1);
    if (!fit_in_patches(cx, j, false, &patches))
        return false;
    if (are_better(&patches, &whole))
        return add_patches(cx, j, patches.items, patches.count);
    if (whole.fit.measure.excess > HOPELESS_EXCESS && !fit_in_patches(cx, j, true, &ridged))
        return false;
    double excess = are_better(&ridged, &whole) ? largest_excess(&ridged) : INFINITY;
    if (excess > 1 && !fit_whole(cx, j, most_points(j), &whole))
        return false;
    if (excess < whole.fit.measure.excess)
        return add_patches(cx, j, ridged.items, ridged.count);
    return whole.fit.empty ? refuse_empty(cx, j) : add_patches(cx, j, &whole, 1);
}

/* The places that the last stage finds wrong become witnesses for a second fit, with every value
 * checked. What is still wrong after that counts as that fit's error. */
static bool fit_and_verify(sp_context *cx, job *j) {
    sp_plot *plot = j->source->plot;
    sp_value_window *window = &j->aim.window;
    size_t first = plot->count;
    sp_surface_verification v = {j->evaluator, j->bivariate->domain, window, {0}};
    for (size_t c = 0; c < j->bivariate->width; c++)
        v.visible[c] =
            fmax(VISIBLE_EXCESS * TOLERANCE * sp_width(window->view[c]), 2 * j->aim.allowed[c]);
    for (bool again = false;; again = true) {
        plot->count = first;
        if (!fit_to_tolerance(cx, j))
            return false;
        sp_surface_error *measure = &j->worst.fit.measure;
        sp_misses misses =
            sp_verify_surfaces(cx->pool, &v, plot->objects + first, plot->count - first);
        if (misses.count == 0 ||
            (measure->excess > 1 && misses.largest <= 2 * measure->errors.largest))
            return true;
        if (again) {
            measure->excess = misses.largest / j->worst.tolerance;
            measure->errors.largest = misses.largest;
            memcpy(j->worst.worst_at, misses.places[0].at, sizeof j->worst.worst_at);
            for (sp_object *object = plot->objects + first; object < plot->objects + plot->count;
                 object++)
                sp_map_set(cx->pool, &object->report, "max_error", sp_real(misses.largest));
            return true;
        }
        for (size_t i = 0; i < misses.count; i++)
            SP_APPEND(cx->pool, window->witnesses, window->witness_count, misses.places[i]);
        j->bivariate->careful = true;
    }
}

static bool sampling_lattice(sp_context *cx, const job *j, sp_lattice *lattice) {
    for (size_t d = 0; d < 2; d++) {
        sp_options along = sp_surface_options_along(
            cx->pool,
            sp_with_defaults(cx->pool, j->source->fit, sp_fit_defaults(j->source), "grid"), d);
        size_t spans = sp_option_count(along, "segments") + sp_length(sp_get(along.map, "knots"));
        lattice->count[d] = sp_option_given(along, "grid")
                                ? sp_option_count(along, "grid")
                                : SP_MAX((size_t)DEFAULT_SAMPLES, 4 * spans + 1);
        lattice->at[d] = sp_even_values(cx->pool, j->bivariate->domain[d], lattice->count[d]);
    }
    return lattice->count[0] * lattice->count[1] <= MOST_SAMPLES ||
           sp_fail(cx, SP_LIMIT,
                   "an expression is sampled at up to %d places, not %zux%zu; use a smaller --grid",
                   MOST_SAMPLES, lattice->count[0], lattice->count[1]);
}

/* The error that is reported is against the function, between the samples too. */
static bool fit_samples(sp_context *cx, job *j) {
    sp_lattice lattice;
    sp_surface_fit fit;
    sp_surface_error measure;
    if (!sampling_lattice(cx, j, &lattice))
        return false;
    sp_grid grid = sp_bivariate_grid(cx->pool, j->bivariate, lattice.at, lattice.count);
    sp_options options = j->source->fit;
    if (sp_length(options.map) == 1 && sp_option_given(options, "grid"))
        sp_options_set(cx->pool, &options, "method", sp_str("interpolate"));
    sp_window_cut(&j->aim.window, &grid, SP_TRIM_MARGIN);
    size_t checks[2];
    for (size_t d = 0; d < 2; d++)
        checks[d] = SP_MAX(1, LEAST_CHECKS / lattice.count[d]);
    if (!sp_fit_grid(cx, j->source, grid, options, "grid", &fit) ||
        !sp_measure_net(cx, j->bivariate, &j->aim, &fit.net, &lattice, checks, &measure))
        return false;
    sp_map_set(cx->pool, &fit.report, "sample_error", sp_real(fit.errors.largest));
    fit.errors = measure.errors;
    return sp_add_surface(cx, j->source, &fit, j->common);
}

bool sp_plot_bivariate(sp_context *cx, const sp_source *source, sp_evaluator *evaluator,
                       const sp_range domain[2], const char *const names[2]) {
    sp_bivariate bivariate = sp_formula_bivariate(cx->pool, evaluator, domain);
    job j = {.source = source, .evaluator = evaluator, .bivariate = &bivariate, .names = names};
    const char *other = sp_option_for_samples(cx->pool, source->fit);
    bool continuous = sp_option_is(source->fit, "method", "continuous");
    if (continuous && other) {
        sp_set_error(
            cx, SP_USAGE,
            "%s does not apply to the method continuous on a surface; leave out one of the two",
            sp_option_flag(cx->pool, other));
        return sp_fail_in(cx, "fit.%s", other);
    }
    bool adaptive = continuous || (!other && sp_option_is(source->fit, "method", "auto"));
    if (!take_aim(cx, &j) || !(adaptive ? fit_and_verify(cx, &j) : fit_samples(cx, &j)))
        return false;
    warn_if_missed(cx, &j, &j.worst);
    return true;
}
