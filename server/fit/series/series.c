#include "server/fit/series/series.h"

#include "protocol/plot/polar.h"
#include "protocol/plot/view.h"
#include "server/fit/defaults.h"
#include "server/fit/outline/corners.h"
#include "server/fit/outline/splitting.h"
#include "server/fit/promises.h"
#include "server/fit/series/arrangement.h"
#include "server/fit/series/closing.h"
#include "server/fit/series/confidence.h"
#include "server/fit/series/confidence_check.h"
#include "server/fit/series/logarithmic.h"
#include "server/fit/series/parameterize.h"
#include "server/fit/series/polar.h"
#include "server/numeric/graph.h"
#include "server/numeric/knots.h"

#include <math.h>

#define ARRANGING_OPTIONS "as|period|insert_knots|map|" SP_PARAMETER_OPTIONS "|" SP_CORNER_OPTIONS

typedef struct {
    const sp_source *source;
    const sp_fit_method *method;
    sp_options options, defaults;
    sp_rows rows;
    bool log[3];
    bool graph, approximates, closed;
    bool gaps;                /* some of the rows are not complete */
    bool averaged;            /* some rows shared a parameter value */
    size_t *lone, lone_count; /* rows that no curve reaches */
} series;

static void add_object(const series *s, sp_object object) {
    for (size_t c = 0; c < 3; c++)
        object.log[c] = s->log[c];
    sp_source_add(s->source, object);
}

static void add_markers(sp_context *cx, const series *s, const sp_rows *rows) {
    add_object(
        s, (sp_object){.type = SP_POINTS,
                       .dimension = rows->dimension,
                       .points = {rows->count, sp_rows_points(cx->pool, rows, 0, rows->count)}});
}

static sp_samples samples_of(sp_pool *pool, const series *s, size_t first, size_t count) {
    const sp_rows *rows = &s->rows;
    sp_samples samples = {.count = count,
                          .width = s->graph ? 1 : rows->dimension,
                          .graph = s->graph,
                          .closed = s->closed,
                          .fixed_u = s->graph || rows->t,
                          .weights = rows->weights ? rows->weights + first : NULL,
                          .rows = rows->origin ? rows->origin + first : NULL,
                          .first_row = first,
                          .series_count = rows->count};
    samples.values =
        s->graph ? rows->coordinate[1] + first : sp_rows_points(pool, rows, first, count);
    if (samples.fixed_u)
        samples.u = (s->graph ? rows->coordinate[0] : rows->t) + first;
    else
        samples.u = sp_parameterize(pool, &samples, s->options, s->approximates);
    return samples;
}

/* Rows that were averaged count with their own errors; those that a path repeats count once. */
static sp_errors errors_of(sp_pool *pool, const sp_samples *all, const sp_samples *fitted,
                           const sp_fit *fit, double *norm) {
    sp_samples measured = all->fixed_u ? *all : *fitted;
    if (fit->measured && measured.count == fitted->count)
        return fit->errors;
    if (fit->u && measured.count == fitted->count)
        measured.u = (double *)fit->u;
    return sp_samples_residuals(pool, &measured, &fit->curve, norm);
}

static sp_value report_of(sp_pool *pool, const series *s, const sp_fit *fit, sp_errors errors) {
    const char *name = fit->method ? fit->method : sp_option_text(s->options, "method");
    sp_value report = sp_fit_report(pool, name, fit->curve.count, errors.largest, errors.rms);
    if (sp_option_given(s->options, "tolerance"))
        sp_map_set(pool, &report, "tolerance", sp_get(s->options.map, "tolerance"));
    for (size_t i = 0; i < sp_length(fit->report); i++)
        sp_map_set(pool, &report, sp_text_of(pool, sp_key_at(fit->report, i)),
                   sp_value_at(fit->report, i));
    return report;
}

/* One curve for `count` rows from `first` on. Neighbouring pieces may share a row. */
static bool fit_piece(sp_context *cx, series *s, size_t first, size_t count) {
    sp_samples all = samples_of(cx->pool, s, first, count);
    bool banded = sp_option_given(s->options, "confidence");
    if (all.u[0] == all.u[count - 1]) {
        if (banded)
            sp_note_no_band(cx, s->source, "a curve needs rows at more than one x");
        s->averaged |= count > 1 + (size_t)s->closed && all.fixed_u && !s->approximates;
        for (size_t i = first; i < first + count - s->closed; i++)
            SP_APPEND(cx->pool, s->lone, s->lone_count, i);
        return true;
    }
    sp_samples samples =
        s->approximates || (s->graph && s->rows.tidy) ? all : sp_samples_merged(cx->pool, &all);
    s->averaged |= samples.count < all.count && all.fixed_u;
    sp_fit fit = {.knots_optional = samples.count == all.count &&
                                    !sp_option_given(s->options, "insert_knots") &&
                                    !sp_option_given(s->options, "map") &&
                                    !sp_is_polar(s->source->plot->options)};
    sp_options options = sp_with_logarithmic_tangents(cx->pool, s->log, &samples, s->options);
    if (!sp_may_continue(cx) || !sp_fit_between_corners(cx, s->method, &samples, options, &fit))
        return false;
    double norm = NAN;
    sp_errors errors = errors_of(cx->pool, &all, &samples, &fit, &norm);
    sp_noise noise = sp_report_noise(cx->pool, &samples, norm, &fit);
    if (banded && !sp_add_confidence_band(cx, s->source, options, &samples, noise, &fit))
        return false;
    sp_check_tolerance(cx, options, &fit.curve, samples.width, errors.largest);
    if (!sp_insert_given_knots(cx, sp_option_numbers(cx->pool, options, "insert_knots"), s->gaps,
                               &fit.curve))
        return false;
    sp_value report = report_of(cx->pool, s, &fit, errors);
    sp_curve curve =
        s->graph && fit.curve.dimension == 1 ? sp_graph_of(cx->pool, &fit.curve) : fit.curve;
    add_object(s, (sp_object){.type = SP_NURBS,
                              .dimension = curve.dimension,
                              .graph = s->graph,
                              .curve = curve,
                              .report = report});
    return true;
}

/* Where one of several rows at the same x is missing, the others still carry the curve. */
static sp_rows without_covered_gaps(sp_pool *pool, const sp_rows *rows) {
    const double *x = rows->coordinate[0];
    size_t *places = SP_NEW(pool, size_t, rows->count), count = 0;
    for (size_t first = 0, end; first < rows->count; first = end) {
        size_t before = count;
        for (end = first; end < rows->count && (end == first || x[end] == x[first]); end++)
            if (sp_row_complete(rows, end))
                places[count++] = end;
        if (count == before)
            places[count++] = first;
    }
    return sp_rows_select(pool, rows, places, count);
}

static bool fit_pieces(sp_context *cx, series *s) {
    if (!s->gaps)
        return fit_piece(cx, s, 0, s->rows.count);
    if (s->graph)
        s->rows = without_covered_gaps(cx->pool, &s->rows);
    for (size_t first = 0, end; first < s->rows.count; first = end + 1) {
        for (end = first; end < s->rows.count && sp_row_complete(&s->rows, end);)
            end++;
        if (end > first && !fit_piece(cx, s, first, end - first))
            return false;
    }
    return true;
}

static void add_remaining_markers(sp_context *cx, const series *s, const sp_rows *complete) {
    if (s->averaged)
        sp_warn(cx,
                "some rows share their %s, so the rows are marked and the curve runs through their "
                "means; %s",
                s->graph ? "x" : "t",
                s->graph ? "--as path joins them in order" : "--segments fits near them instead");
    else if (s->rows.weights && !s->approximates)
        sp_warn(cx, "the curve passes through every row, whatever its weight; --method smooth and "
                    "--segments heed weights");
    if (s->averaged || sp_option_is(s->source->style, "style", "linespoints")) {
        add_markers(cx, s, complete);
    } else if (s->lone_count) {
        sp_rows lone = sp_rows_select(cx->pool, &s->rows, s->lone, s->lone_count);
        add_markers(cx, s, &lone);
    }
}

/* The driver steps between the knots of a polyline. */
static bool heed_steps(sp_context *cx, series *s) {
    if (!sp_option_is(s->source->style, "style", "steps"))
        return true;
    const char *method = sp_option_text(s->options, "method");
    if (!sp_same(method, "auto") && !sp_same(method, "linear"))
        return sp_fail(cx, SP_USAGE, "--style steps goes from row to row, so leave out --method %s",
                       method);
    sp_options_set(cx->pool, &s->options, "method", sp_str("linear"));
    return true;
}

static bool choose_method(sp_context *cx, series *s, const char *handled) {
    if (sp_option_given(s->options, "period") && !sp_option_given(s->options, "ends"))
        sp_options_set(cx->pool, &s->options, "ends", sp_str("closed"));
    if (sp_option_is(s->source->style, "style", "points"))
        sp_options_set(cx->pool, &s->defaults, "method", sp_nil());
    if (!heed_steps(cx, s) ||
        !sp_choose_method_with_defaults(cx, &s->options, s->defaults,
                                        sp_format(cx->pool, ARRANGING_OPTIONS "|%s", handled),
                                        &s->method))
        return false;
    for (size_t i = 0; i < sp_length(s->options.map); i++) {
        const sp_option *option =
            sp_option_find(sp_text_of(cx->pool, sp_key_at(s->options.map, i)), SP_SCOPE_FIT, NULL);
        if (option && option->per_direction && sp_is_list(sp_value_at(s->options.map, i)))
            return sp_fail(cx, SP_USAGE, "a curve has one direction, so give %s one value",
                           sp_option_flag(cx->pool, option->name));
    }
    if (sp_word_index(handled, "confidence") >= 0)
        s->options = sp_with_defaults(cx->pool, s->options, s->defaults, "confidence");
    if (!sp_check_confidence_method(cx, s->options))
        return false;
    s->approximates = s->method->approximates && s->method->approximates(s->options);
    s->closed = sp_option_is(s->options, "ends", "closed");
    if (sp_option_given(s->options, "period") && !s->closed)
        return sp_fail(cx, SP_USAGE, "--period is for --ends closed; leave out one of them");
    return !s->approximates || sp_check_free_ends(cx, s->options);
}

static bool report_unusable(sp_context *cx, const series *s, size_t usable, size_t not_positive,
                            bool breaks) {
    size_t missing = s->rows.count - usable - not_positive;
    const char *effect = breaks ? ", and the curve breaks there" : "";
    const char *label = sp_option_text(s->source->style, "label");
    const char *whose = label && *label ? sp_format(cx->pool, " of '%.100s'", label) : "";
    if (usable == 0 && not_positive)
        return sp_fail(cx, SP_INVALID,
                       "no row is above zero, as a logarithmic axis needs; use a linear one");
    if (usable == 0)
        return sp_fail(cx, SP_INVALID,
                       "no row has a number in every column that is plotted; choose other columns");
    if (missing)
        sp_warn(cx, "%zu row%s%s with a missing value %s left out%s", missing, sp_plural(missing),
                whose, missing == 1 ? "is" : "are", effect);
    if (not_positive)
        sp_warn(cx, "%zu row%s%s at or below zero on a logarithmic axis %s left out%s",
                not_positive, sp_plural(not_positive), whose, not_positive == 1 ? "is" : "are",
                effect);
    return true;
}

static bool heed_path_only(sp_context *cx, series *s) {
    if (!s->method->path_only)
        return true;
    if (sp_option_is(s->options, "as", "graph") || sp_option_given(s->options, "period"))
        return sp_fail(cx, SP_USAGE,
                       "the method %s makes a path, so leave out --as graph and --period",
                       sp_option_text(s->options, "method"));
    sp_options_set(cx->pool, &s->options, "as", sp_str("path"));
    return true;
}

static bool arrange(sp_context *cx, series *s) {
    if (!heed_path_only(cx, s) ||
        !sp_rows_arrange(cx, &s->rows, s->options, s->approximates, &s->graph) ||
        !sp_check_confidence_graph(cx, s->options, s->graph) ||
        !sp_bound_logarithms(cx, s->log, s->graph, &s->options) ||
        (s->closed && !sp_rows_close(cx, &s->rows, s->graph, s->approximates, s->options)))
        return false;
    if (s->graph)
        return !s->log[0] || (sp_take_logarithms_of(cx, "knots", &s->options) &&
                              sp_take_logarithms_of(cx, "insert_knots", &s->options));
    s->options = sp_with_defaults(cx->pool, s->options, s->defaults, SP_PARAMETER_OPTIONS);
    sp_prefer_own_param(cx->pool, s->method, &s->options);
    return sp_check_parameterization(cx, s->options);
}

static bool fit_series(sp_context *cx, series s, size_t not_positive, const char *handled) {
    if (!choose_method(cx, &s, handled))
        return false;
    bool markers_only = sp_option_is(s.source->style, "style", "points") &&
                        sp_option_is(s.options, "method", "auto");
    bool breaks = !s.approximates && !s.closed && !markers_only;
    sp_rows complete = sp_rows_complete(cx->pool, &s.rows);
    if (!report_unusable(cx, &s, complete.count, not_positive, breaks))
        return false;
    if (markers_only) {
        add_markers(cx, &s, &complete);
        return true;
    }
    s.gaps = breaks && complete.count < s.rows.count;
    if (!s.gaps)
        s.rows = complete;
    if (!sp_rows_drop_weightless(cx, &s.rows) || !arrange(cx, &s) || !fit_pieces(cx, &s))
        return false;
    add_remaining_markers(cx, &s, &complete);
    return true;
}

bool sp_fit_rows(sp_context *cx, const sp_source *source, sp_rows rows, const char *handled) {
    series s = {.source = source,
                .options = source->fit,
                .defaults = sp_fit_defaults(source),
                .rows = rows};
    for (size_t c = 0; c < rows.dimension; c++)
        s.log[c] = sp_axis_is_log(source->plot->options, c);
    size_t not_positive = sp_rows_take_logarithms(cx->pool, &s.rows, s.log),
           objects = source->plot->count;
    sp_rows_survey(&s.rows);
    while (!fit_series(cx, s, not_positive, handled))
        if (source->plot->count > objects || !sp_withdraw_default(cx, source->fit, &s.defaults))
            return false;
    return sp_map_rows(cx, source, objects);
}
