/* Straight lines through some of the rows (Sarfraz 2008, chapter 12). */
#include "server/fit/method.h"
#include "server/fit/outline/polygon/dominant.h"
#include "server/fit/outline/polygon/optimal.h"
#include "server/fit/outline/polygon/samapa.h"

#include <string.h>

/* SAMAPA's published default, in square pixels. */
static const double DEFAULT_SQUARED_TOLERANCE = 0.7;

typedef struct {
    const sp_samples *samples;
    sp_options options;
    const char *kind;
    sp_contour contour;
    double unit;
    bool *marks;
    sp_value report;
} job;

static bool choose_kind(sp_context *cx, job *j) {
    bool counted = sp_option_given(j->options, "segments"),
         bounded = sp_option_given(j->options, "tolerance");
    j->kind = sp_option_text(j->options, "polygon");
    j->kind = j->kind ? j->kind : counted ? "optimal" : "samapa";
    if (counted && bounded)
        return sp_fail(cx, SP_USAGE,
                       "--tolerance and --segments both set the vertices; give one of them");
    if (sp_same(j->kind, "optimal") != counted)
        return sp_fail(cx, SP_USAGE,
                       counted ? "--polygon %s finds its own number of edges; leave out --segments"
                               : "--polygon %s needs the number of edges; give --segments N, or "
                                 "--polygon samapa for a tolerance",
                       j->kind);
    if (bounded && !sp_same(j->kind, "samapa"))
        return sp_fail(cx, SP_USAGE, "--polygon %s keeps no --tolerance; --polygon samapa does",
                       j->kind);
    if (j->samples->width > 2 && sp_same(j->kind, "teh-chin"))
        return sp_fail(cx, SP_USAGE,
                       "--polygon teh-chin works in the plane only; choose another --polygon");
    return true;
}

static bool mark_optimal(sp_context *cx, job *j) {
    size_t edges = sp_option_count(j->options, "segments"),
           most = j->contour.count - !j->contour.closed;
    bool proven = true;
    if (j->contour.closed && edges < 3)
        return sp_fail(cx, SP_USAGE,
                       "a closed path of %zu segment%s would enclose nothing; give it at least 3",
                       edges, sp_plural(edges));
    if (edges > most)
        sp_warn(cx, "the rows leave room for only %zu of the %zu segments", most, edges);
    if (edges >= most)
        memset(j->marks, true, j->contour.count);
    else if (!sp_optimal_polygon(cx, &j->contour, j->samples->weights, edges, j->marks, &proven))
        return false;
    if (!proven)
        sp_warn(cx, "%zu rows are too many to try every polygon, so this one may not be the best",
                j->contour.count);
    sp_map_set(cx->pool, &j->report, "optimal", sp_bool(proven));
    return true;
}

/* SAMAPA by name is as published, and so may cut a spike short. By default it may by a pixel. */
static bool mark_within_tolerance(sp_context *cx, job *j) {
    double tolerance = sp_option_number(j->options, "tolerance") / j->unit, allowed = tolerance;
    if (isnan(tolerance)) {
        allowed = j->contour.graph ? 0 : sp_contour_pixel(&j->contour);
        allowed = allowed > 0 ? allowed : sp_contour_picture_pixel(&j->contour);
        tolerance = sqrt(DEFAULT_SQUARED_TOLERANCE) * allowed;
    }
    return sp_samapa_polygon(cx, &j->contour, tolerance, j->marks) &&
           (sp_option_given(j->options, "polygon") ||
            sp_mend_overshoots(cx, &j->contour, allowed, j->marks));
}

/* Rows that are no pixels are scaled so that their mean step is as long as one. */
static bool mark_dominant(sp_context *cx, const job *j) {
    sp_contour steps = j->contour.graph ? sp_contour_squared(cx->pool, &j->contour) : j->contour;
    double step = sp_contour_pixel(&steps), length = 0;
    for (ptrdiff_t i = 0; i < (ptrdiff_t)steps.count; i++)
        length += sp_norm_of(sp_contour_chord(&steps, i, i + 1));
    step = step > 0 ? step : length > 0 ? length / (double)steps.count : 1;
    steps.points = sp_copy(cx->pool, steps.points, steps.count, sizeof(sp_vector));
    sp_contour_scale(&steps, 1 / step);
    return (sp_same(j->kind, "teh-chin") ? sp_teh_chin_polygon
            : sp_same(j->kind, "wu")     ? sp_wu_polygon
                                         : sp_marji_siy_polygon)(cx, &steps, j->marks);
}

/* The vertices, and the first again if closed. A closed polygon gets at least three. */
static sp_places vertices_of(sp_pool *pool, const job *j) {
    size_t count = j->contour.count;
    if (!j->contour.closed)
        j->marks[0] = j->marks[count - 1] = true;
    sp_places found = sp_marked_places(pool, j->marks, count);
    for (size_t round = 0; j->contour.closed && found.count < 3 && round < 3; round++) {
        sp_deviation worst = {0};
        for (size_t i = 0; i < found.count; i++) {
            size_t next = i + 1 < found.count ? found.items[i + 1] : found.items[0] + count;
            sp_deviation edge =
                sp_contour_deviation(&j->contour, (ptrdiff_t)found.items[i], (ptrdiff_t)next);
            worst = edge.segment_worst >= worst.segment_worst ? edge : worst;
        }
        j->marks[sp_contour_place(&j->contour, worst.farthest)] = true;
        found = sp_marked_places(pool, j->marks, count);
    }
    size_t seam = found.items[0] + count;
    if (j->contour.closed)
        SP_APPEND(pool, found.items, found.count, seam);
    return found;
}

static sp_curve curve_through(sp_pool *pool, const job *j, sp_places vertices) {
    const sp_samples *samples = j->samples;
    size_t count = j->contour.count, width = samples->width;
    sp_curve curve = sp_curve_new(pool, 1, vertices.count, width);
    for (size_t i = 0; i < vertices.count; i++) {
        size_t place = vertices.items[i] % count;
        memcpy(curve.points + i * width, samples->values + place * width, width * sizeof(double));
        curve.knots[i + 1] = samples->u[place];
        if (vertices.items[i] >= count)
            curve.knots[i + 1] += samples->u[count] - samples->u[0];
        if (j->contour.closed && !samples->fixed_u)
            curve.knots[i + 1] = vertices.items[i] >= count
                                     ? samples->u[count]
                                     : samples->u[place] - samples->u[vertices.items[0]];
    }
    curve.knots[0] = curve.knots[1];
    curve.knots[vertices.count + 1] = curve.knots[vertices.count];
    return curve;
}

static void measure(sp_context *cx, const job *j, sp_places vertices, sp_fit *fit) {
    sp_pool *pool = cx->pool;
    sp_deviation all = {0};
    for (size_t i = 1; i < vertices.count; i++) {
        sp_deviation edge = sp_contour_deviation(&j->contour, (ptrdiff_t)vertices.items[i - 1],
                                                 (ptrdiff_t)vertices.items[i]);
        all.sum += edge.sum;
        all.worst = fmax(all.worst, edge.worst);
        all.segment_sum += edge.segment_sum;
        all.segment_worst = fmax(all.segment_worst, edge.segment_worst);
    }
    fit->errors = (sp_errors){j->unit * sqrt(all.segment_worst),
                              j->unit * sqrt(all.segment_sum / (double)j->contour.count)};
    if (all.segment_worst > 4 * all.worst ||
        (all.segment_worst > all.worst &&
         fit->errors.largest > sp_option_number(j->options, "tolerance")))
        sp_warn(cx,
                "the path doubles back %.3g past the end of an edge, which --polygon %s does not "
                "count; --method polygon --tolerance does",
                fit->errors.largest, j->kind);
    fit->report = j->report;
    sp_map_set(pool, &fit->report, "polygon", sp_str(j->kind));
    sp_map_set(pool, &fit->report, "line_error", sp_real(j->unit * sqrt(all.worst)));
    sp_map_set(pool, &fit->report, "vertices", sp_count(vertices.count - j->contour.closed));
    if (isfinite(all.sum * j->unit * j->unit))
        sp_map_set(pool, &fit->report, "ise", sp_real(all.sum * j->unit * j->unit));
}

static bool fit_polygon(sp_context *cx, const sp_samples *given, sp_options options, sp_fit *fit) {
    sp_samples samples = sp_samples_merged(cx->pool, given);
    job j = {.samples = &samples, .options = options};
    if (!choose_kind(cx, &j))
        return false;
    j.contour = sp_contour_of(cx->pool, &samples, &j.unit);
    j.marks = SP_NEW(cx->pool, bool, j.contour.count);
    if (!(sp_same(j.kind, "optimal")  ? mark_optimal(cx, &j)
          : sp_same(j.kind, "samapa") ? mark_within_tolerance(cx, &j)
                                      : mark_dominant(cx, &j)))
        return false;
    sp_places vertices = vertices_of(cx->pool, &j);
    fit->curve = curve_through(cx->pool, &j, vertices);
    measure(cx, &j, vertices, fit);
    fit->measured = !samples.graph;
    return true;
}

const sp_fit_method sp_polygon_method = {.about = {.names = "polygon",
                                                   .kind = SP_NEAR_ROWS,
                                                   .phrases = "polygon",
                                                   .options = "polygon|segments|tolerance|ends",
                                                   .implied_by = "polygon"},
                                         .approximates = sp_always_approximates,
                                         .fit = fit_polygon};
