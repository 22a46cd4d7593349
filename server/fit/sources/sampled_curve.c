/* {"type": "sampled_curve", "points": [[x, y], ...]}: a curve that another program has sampled.
 * Unlike measurements, its points are always joined in order, and its corners are meant. */
#include "protocol/plot/view.h"
#include "server/fit/series/resmoothing.h"
#include "server/fit/series/series.h"

#include <math.h>

typedef struct {
    const sp_source *source;
    sp_rows given;
    sp_scaled_rows all; /* the same rows on the plot's axes */
    sp_object blank;
    size_t *lone, lone_count; /* points without a neighbour */
} sampled;

static bool read_points(sp_context *cx, sp_value points, sp_rows *rows) {
    sp_numbers numbers;
    size_t width = 0;
    if (!sp_read_rows(cx, points, SP_MAY_BE_MISSING, &width, &numbers))
        return false;
    if (numbers.count == 0 || width < 2 || width > 3)
        return sp_fail(cx, SP_INVALID, "expected a list of points, each [x, y] or [x, y, z]");
    *rows = (sp_rows){.count = numbers.count / width, .dimension = width};
    for (size_t c = 0; c < width; c++) {
        rows->coordinate[c] = SP_NEW(cx->pool, double, rows->count);
        for (size_t i = 0; i < rows->count; i++)
            rows->coordinate[c][i] = numbers.items[i * width + c];
    }
    return true;
}

/* Angles are judged as they will look: in the plot's range if it has one, else in the curve's. */
static void find_scales(sp_pool *pool, sampled *s) {
    sp_options plot = s->source->plot->options;
    const sp_rows *rows = &s->all.rows;
    double least = INFINITY;
    for (size_t c = 0; c < rows->dimension; c++) {
        sp_range view = sp_option_range(plot, sp_format(pool, "%srange", sp_axis_name(c))),
                 own = sp_box_empty().axis[0];
        for (size_t i = 0; i < rows->count; i++)
            if (sp_row_complete(rows, i))
                sp_range_include(&own, rows->coordinate[c][i]);
        double length = fabs(s->blank.log[c] ? log10(view.high / view.low) : sp_width(view));
        double scale = 1 / (isnormal(length) ? length : sp_width(own));
        s->all.scale[c] = isnormal(scale) ? scale : 0;
        least = isnormal(scale) ? fmin(least, scale) : least;
    }
    for (size_t c = 0;
         c < rows->dimension && sp_option_is(plot, "scaling", "constrained") && isfinite(least);
         c++)
        s->all.scale[c] = least;
}

static void add_markers(sp_pool *pool, const sampled *s, sp_rows rows) {
    sp_object markers = s->blank;
    markers.type = SP_POINTS;
    markers.points = (sp_points){rows.count, sp_rows_points(pool, &rows, 0, rows.count)};
    if (rows.count)
        sp_source_add(s->source, markers);
}

/* With fit options, or as steps, each run from corner to corner is fitted as rows of data are. */
static bool fits_as_rows(const sp_source *source) {
    return sp_length(source->fit.map) || sp_option_is(source->style, "style", "steps");
}

static bool fit_runs(sp_context *cx, const sampled *s, const sp_scaled_rows *line) {
    for (size_t first = 0, corner; first + 1 < line->rows.count; first = corner) {
        corner = sp_next_corner(line, first);
        sp_source source = *s->source;
        sp_rows run =
            sp_rows_select(cx->pool, &s->given, line->rows.origin + first, corner - first + 1);
        bool rising = true;
        for (size_t i = 1; i < run.count; i++)
            rising &= run.coordinate[0][i] > run.coordinate[0][i - 1];
        if (!rising && !sp_option_given(source.fit, "as"))
            sp_options_set(cx->pool, &source.fit, "as", sp_str("path"));
        if (!sp_fit_rows(cx, &source, run, ""))
            return false;
    }
    return true;
}

static bool add_stroke(sp_context *cx, sampled *s, const size_t *places, size_t count) {
    if (count == 1)
        SP_APPEND(cx->pool, s->lone, s->lone_count, places[0]);
    if (count < 2)
        return true;
    sp_scaled_rows line = s->all;
    line.rows = sp_rows_select(cx->pool, &s->all.rows, places, count);
    if (fits_as_rows(s->source))
        return fit_runs(cx, s, &line);
    sp_object stroke = s->blank;
    stroke.curve = sp_curve_with_corners(cx->pool, &line, &stroke.graph);
    stroke.report = sp_fit_report(cx->pool, "auto", stroke.curve.count, 0, 0);
    sp_source_add(s->source, stroke);
    return sp_may_continue(cx);
}

static bool same_point(const sp_rows *rows, size_t a, size_t b) {
    for (size_t c = 0; c < rows->dimension; c++)
        if (rows->coordinate[c][a] != rows->coordinate[c][b])
            return false;
    return true;
}

static bool add_strokes(sp_context *cx, sampled *s) {
    const sp_rows *rows = &s->all.rows;
    size_t *places = SP_NEW(cx->pool, size_t, rows->count), count = 0;
    for (size_t i = 0; i <= rows->count; i++) {
        if (i == rows->count || !sp_row_complete(rows, i)) {
            if (!add_stroke(cx, s, places, count))
                return false;
            count = 0;
        } else if (count == 0 || !same_point(rows, i, places[count - 1])) {
            places[count++] = i;
        }
    }
    return true;
}

static bool fit_sampled_curve(sp_context *cx, sp_source *source) {
    sampled s = {.source = source};
    if (!read_points(cx, sp_get(source->map, "points"), &s.given))
        return sp_fail_in(cx, "points");
    s.all.rows = s.given;
    s.blank = (sp_object){.type = SP_NURBS, .dimension = s.given.dimension};
    for (size_t c = 0; c < s.given.dimension; c++)
        s.blank.log[c] = sp_axis_is_log(source->plot->options, c);
    size_t off_axis = sp_rows_take_logarithms(cx->pool, &s.all.rows, s.blank.log);
    if (off_axis)
        sp_warn(cx, "%zu point%s at or below zero on a logarithmic axis %s left out", off_axis,
                sp_plural(off_axis), off_axis == 1 ? "is" : "are");
    sp_rows complete = sp_rows_complete(cx->pool, &s.all.rows);
    find_scales(cx->pool, &s);
    bool markers_only = sp_option_is(source->style, "style", "points");
    if (!markers_only && !add_strokes(cx, &s))
        return false;
    bool all_marked = markers_only || (sp_option_is(source->style, "style", "linespoints") &&
                                       !fits_as_rows(source));
    add_markers(cx->pool, &s,
                all_marked ? complete
                           : sp_rows_select(cx->pool, &s.all.rows, s.lone, s.lone_count));
    return true;
}

const sp_source_type sp_sampled_curve_source = {
    .words = "sampled_curve", .keys = "points", .fit = fit_sampled_curve};
