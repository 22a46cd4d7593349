#include "server/fit/formula/function/continuous.h"

#include "protocol/plot/view.h"
#include "protocol/version.h"
#include "server/expr/step.h"
#include "server/fit/formula/function/autoscale.h"
#include "server/fit/formula/function/loosening.h"
#include "server/fit/formula/function/notes.h"
#include "server/fit/formula/function/request.h"
#include "server/fit/formula/function/sketch.h"
#include "server/fit/formula/function/spline.h"
#include "server/fit/formula/requested_range.h"
#include "server/numeric/graph.h"
#include "server/numeric/values.h"

/* If stretches are still wrong after this many have been replaced, the whole is sketched. */
enum {
    MOST_REPAIRS = 3
};

typedef struct {
    const sp_source *source;
    const sp_formula *formula;
    bool graph, log[3];
    sp_function f;
    sp_chebyshev tables;
    sp_zones zones;
    sp_subject subject;
    sp_function_view view;
    sp_tolerances goal;
    sp_piecewise piecewise;
    sp_spline_target target;
    const sp_numbers *knots; /* NULL if they adapt */
    double tolerance;        /* as the user gave it, or NaN */
    sp_piece *pieces;
    size_t piece_count;
    sp_range magnified[SP_COMPONENTS]; /* see settle_near_constants() */
    bool repaired;                     /* the last stage has replaced a stretch */
} job;

static size_t axis_of(const job *j, size_t component) {
    return j->graph ? 1 : component;
}

/* The function in the coordinates that are stored. */
static sp_function stored_function(sp_context *cx, sp_pool *pool, const job *j) {
    sp_range domain = j->formula->range;
    const bool log_variables[SP_EXPR_MAX_VARIABLES] = {j->graph && j->log[0]};
    if (log_variables[0])
        domain = (sp_range){log10(domain.low), log10(domain.high)};
    sp_expr expr =
        sp_expr_in_logarithms(cx->pool, &j->formula->expr, log_variables, j->log + j->graph);
    return (sp_function){.cx = cx,
                         .evaluator = sp_evaluator_new(pool, &expr),
                         .width = expr.width,
                         .domain = domain};
}

static bool piecewise(job *j) {
    sp_view_request wish = {.shown =
                                j->graph ? sp_requested_range(j->source, 0) : (sp_range){NAN, NAN}};
    for (size_t c = 0; c < j->f.width; c++) {
        wish.ranges[c] = sp_requested_range(j->source, axis_of(j, c));
        if (j->magnified[c].low < j->magnified[c].high)
            wish.ranges[c] = j->magnified[c];
        wish.logarithmic[c] = j->log[axis_of(j, c)];
    }
    sp_chebyshev_init(&j->tables);
    if (!sp_partition_domain(&j->f, &j->zones) ||
        !sp_autoscale_function(&j->f, &j->zones, &j->tables, &wish, &j->view))
        return false;

    sp_tolerances *goal = &j->goal;
    *goal = j->view.goal;
    goal->join_jumps = sp_option_on(j->source->fit, "join_jumps");
    for (size_t c = 0; c < j->f.width; c++) {
        j->target.unit[c] = isnan(j->tolerance) ? goal->unit[c] : j->tolerance;
        goal->unit[c] =
            fmax(fmin(j->target.unit[c], 0.01 * goal->scale[c]), sp_spacing(goal->view[c]));
        goal->noise[c] = fmin(goal->noise[c], 2 * sp_chebyshev_budget(goal, c));
    }
    return sp_approximate_piecewise(&j->f, &j->zones, goal, &j->tables, &j->view.care,
                                    &j->piecewise);
}

static double largest_unit(const job *j) {
    return fmax(j->target.unit[0], fmax(j->target.unit[1], j->target.unit[2]));
}

/* A figure of one digit that is safely above `least`. */
static double round_up(double least) {
    double power = pow(10, floor(log10(least)));
    return ceil(least / power) * power;
}

static bool refuse_tolerance(sp_context *cx, const job *j, double least, const char *reason) {
    sp_set_error(cx, SP_FIT_FAILED,
                 "%.100s cannot be fitted to %g: %s; give a --tolerance of %g or more",
                 j->formula->text, j->tolerance, reason, round_up(least));
    return sp_fail_in(cx, "fit.tolerance");
}

/* What is out of reach is known before any knot is placed. */
static bool check_feasible(sp_context *cx, job *j) {
    static const double ONES[SP_COMPONENTS] = {1, 1, 1};
    double noise = 0, place = 0;
    for (const sp_polynomial *poly = j->piecewise.polys;
         poly && poly < j->piecewise.polys + j->piecewise.count; poly++) {
        double error = poly->proven ? sp_length_in(poly->error, ONES, j->f.width) : 0;
        place = error > noise ? sp_middle(poly->range) : place;
        noise = fmax(noise, error);
    }
    if (noise > 0.75 * j->tolerance)
        return refuse_tolerance(cx, j, 2 * noise,
                                sp_format(cx->pool, "rounding errors are too large near %.40s = %g",
                                          j->formula->variable,
                                          j->graph && j->log[0] ? pow(10, place) : place));
    if (j->knots)
        return true;
    if (!isnan(j->tolerance)) {
        double excess = sp_spans_needed_by(&j->target, &j->piecewise) / (SP_MOST_SPANS / 2.0);
        return excess <= 1 ||
               refuse_tolerance(cx, j,
                                1.1 * pow(excess, (double)j->target.degree + 1) * j->tolerance,
                                "that takes too many knots at this --degree");
    }
    sp_ranges loosened;
    double loosest = sp_loosen_crowded_polys(cx->pool, &j->target, &j->piecewise, &loosened);
    if (loosened.count)
        sp_warn(
            cx,
            "%.100s has so much detail %s that it is fitted to %.2g only there; narrow the range "
            "or give a --tolerance",
            j->formula->text, sp_name_stretches(cx->pool, &j->subject, loosened),
            loosest * largest_unit(j));
    return true;
}

static sp_value report_of(sp_pool *pool, const job *j, const sp_piece *piece) {
    double unit = largest_unit(j), largest = unit * piece->misfit.largest;
    double share = sp_width(sp_curve_domain(&piece->curve)) / sp_width(j->f.domain);
    sp_value report = sp_fit_report(pool, "continuous", piece->curve.count, largest,
                                    fmin(unit * sqrt(piece->misfit.squares / share), largest));
    sp_map_set(pool, &report, "certified", sp_bool(piece->certified));
    if (!j->knots)
        sp_map_set(pool, &report, "tolerance",
                   sp_real(piece->certified ? fmax(unit, largest) : unit));
    if (j->target.orders)
        sp_map_set(pool, &report, "derivative_errors",
                   sp_numbers_value(pool, piece->misfit.derivatives + 1, j->target.orders, false));
    sp_value sketched =
        sp_list_stretches(pool, &j->subject, j->piecewise.sketched, sp_curve_domain(&piece->curve));
    sp_map_set(pool, &report, "sketched", sketched);
    if (j->repaired && !sp_is_nil(sketched))
        sp_map_set(pool, &report, "repaired", sp_bool(true));
    sp_range reach = j->piecewise.reach[j->graph ? 0 : 1];
    if (isfinite(reach.low) || isfinite(reach.high))
        sp_map_set(pool, &report, "reach",
                   SP_LIST(pool, sp_real(fmax(reach.low, -SP_MAX_COORDINATE)),
                           sp_real(fmin(reach.high, SP_MAX_COORDINATE))));
    return report;
}

static void add_piece(sp_context *cx, const job *j, const sp_piece *piece) {
    sp_object object = {.type = SP_NURBS,
                        .graph = j->graph,
                        .curve = j->graph ? sp_graph_of(cx->pool, &piece->curve) : piece->curve,
                        .report = report_of(cx->pool, j, piece),
                        .view.axis[0] = j->f.domain,
                        .has_view[0] = j->graph};
    object.dimension = object.curve.dimension;
    for (size_t axis = 0; axis < object.dimension; axis++)
        object.log[axis] = j->log[axis];
    for (size_t c = 0; c < j->f.width; c++) {
        object.has_view[axis_of(j, c)] = j->view.has_own[c];
        object.view.axis[axis_of(j, c)] = j->view.own[c];
    }
    sp_source_add(j->source, object);
}

static bool check_met(sp_context *cx, const job *j, const sp_piece *piece) {
    if (!piece->met && j->target.orders) {
        sp_set_error(
            cx, SP_FIT_FAILED,
            "the derivatives of %.100s cannot be fitted so closely; give larger tolerances, a "
            "higher --degree, or a range without a point where they are infinite",
            j->formula->text);
        return sp_fail_in(cx, "fit.derivative_tolerance");
    }
    if (piece->certified && piece->misfit.largest > 1 && !isnan(j->tolerance))
        return refuse_tolerance(cx, j, 2 * piece->misfit.largest * j->tolerance,
                                "rounding errors are too large");
    return true;
}

static bool fit_pieces(sp_context *cx, job *j) {
    j->pieces = NULL;
    j->piece_count = 0;
    for (size_t first = 0, count; first < j->piecewise.count; first += count) {
        sp_piece piece;
        count = sp_piece_length(j->piecewise.polys + first, j->piecewise.count - first);
        sp_report_progress(cx, (double)first / (double)j->piecewise.count);
        if (!sp_fit_piece(cx, &j->target, j->piecewise.polys + first, count, j->knots, &piece) ||
            !check_met(cx, j, &piece))
            return false;
        SP_APPEND(cx->pool, j->pieces, j->piece_count, piece);
    }
    return true;
}

/* A proof exempts a polynomial only if its piece met the tolerance and its own error is invisible.
 * The upright line to a pole or a limit has no height that could be compared. */
static sp_ranges exempt_stretches(sp_pool *pool, const job *j, const double *visible) {
    sp_ranges exempt = {0};
    const sp_piece *piece = j->pieces;
    for (const sp_polynomial *poly = j->piecewise.polys;
         poly && poly < j->piecewise.polys + j->piecewise.count; poly++) {
        piece += poly > j->piecewise.polys && poly->smoothness == SP_BROKEN;
        bool upright = poly->straight && poly->bridge &&
                       sp_width(poly->range) < sp_width(j->f.domain) / SP_CELLS;
        if (upright ||
            (poly->proven && piece->met && sp_length_in(poly->error, visible, j->f.width) < 0.5))
            sp_append_range(pool, &exempt, poly->range);
    }
    sp_ranges undecided = {0};
    for (const sp_zone *zone = j->zones.items; zone < j->zones.items + j->zones.count; zone++)
        if (zone->reason == SP_UNDECIDED)
            sp_append_range(pool, &undecided, zone->range);
    return sp_ranges_union(pool, sp_ranges_union(pool, exempt, undecided), j->piecewise.sketched);
}

/* The user's own knots or tolerance may ask for a curve that differs visibly. */
static bool find_wrong_stretches(sp_context *cx, const job *j, sp_ranges *wrong) {
    sp_curve *curves = SP_NEW(cx->pool, sp_curve, j->piece_count);
    sp_verification v = {.function = j->f.evaluator,
                         .domain = j->f.domain,
                         .curves = curves,
                         .count = j->piece_count};
    for (size_t i = 0; i < j->piece_count; i++)
        curves[i] = j->pieces[i].curve;
    for (size_t c = 0; c < j->f.width; c++) {
        v.view[c] = j->goal.view[c];
        v.visible[c] = fmax(fmax(SP_VISIBLE * j->goal.scale[c], 2 * j->target.unit[c]),
                            64 * sp_spacing(v.view[c]));
    }
    v.exempt = exempt_stretches(cx->pool, j, v.visible);
    return sp_verify(cx, &v, wrong);
}

static bool fit_and_verify(sp_context *cx, job *j) {
    for (size_t round = 0;; round++) {
        sp_ranges wrong = {0};
        if (!fit_pieces(cx, j) || (!j->knots && !find_wrong_stretches(cx, j, &wrong)))
            return false;
        if (wrong.count == 0 || round > MOST_REPAIRS)
            return true;
        j->repaired = true;
        if (round == MOST_REPAIRS)
            wrong = (sp_ranges){&j->f.domain, 1};
        if (!sp_replace_by_sketches(&j->f, &j->goal, &j->tables, wrong, &j->piecewise))
            return false;
    }
}

static bool is_constant(const job *j, size_t c, sp_range values) {
    return sp_width(values) <=
           fmax(256 * DBL_EPSILON * fmax(sp_magnitude(values), j->log[axis_of(j, c)]),
                SP_NEGLIGIBLE_VIEW);
}

/* One component's true values at the ends of the domain and at some places between. */
static sp_range true_extent(const job *j, size_t c) {
    enum {
        PLACES = 32
    };
    sp_range extent = {INFINITY, -INFINITY}, domain = j->f.domain;
    for (size_t i = 0; i < PLACES; i++) {
        double value[SP_COMPONENTS], x = i == 0   ? domain.low
                                         : i == 1 ? domain.high
                                                  : domain.low + sp_jitter(i) * sp_width(domain);
        if (sp_function_value(&j->f, x, value))
            sp_range_include(&extent, value[c]);
    }
    return extent;
}

static void make_level(job *j, size_t c, double level) {
    for (sp_piece *piece = j->pieces; piece && piece < j->pieces + j->piece_count; piece++) {
        double moved = 0, *points = piece->curve.points + c;
        for (size_t i = 0; i < piece->curve.count * j->f.width; i += j->f.width) {
            moved = fmax(moved, fabs(points[i] - level));
            points[i] = level;
        }
        piece->misfit.largest += moved / j->target.unit[c];
    }
}

/* The picture's view follows from the finished curve, and would magnify the errors of one that was
 * fitted as a constant but is not quite one. A true constant is made level. For anything else that
 * view is noted, and the result says that a second fit is due. */
static bool settle_near_constants(job *j) {
    bool again = false;
    for (size_t c = 0; c < j->f.width && isnan(j->tolerance) && !j->knots; c++) {
        sp_range extent = {INFINITY, -INFINITY},
                 asked = sp_requested_range(j->source, axis_of(j, c));
        for (const sp_piece *piece = j->pieces; piece && piece < j->pieces + j->piece_count;
             piece++)
            extent = sp_hull(extent,
                             sp_range_of(piece->curve.points + c, piece->curve.count, j->f.width));
        if (j->view.has_own[c] || !isnan(asked.low) || !isnan(asked.high) ||
            is_constant(j, c, extent) || SP_VISIBLE * sp_width(extent) > j->goal.unit[c])
            continue;
        sp_range truth = true_extent(j, c);
        if (truth.low <= truth.high && is_constant(j, c, truth)) {
            make_level(j, c, sp_middle(truth));
        } else {
            j->magnified[c] = extent;
            again = true;
        }
    }
    return again;
}

static bool fit_for_view(sp_context *cx, job *j) {
    if (!sp_read_spline_target(cx, j->source->fit, &j->target) || !piecewise(j))
        return false;
    sp_weigh_derivatives(&j->piecewise, j->view.goal.scale, &j->target);
    sp_note_lack_of_arb(cx, j->f.evaluator);
    sp_note_omissions(cx, &j->subject, &j->zones);
    sp_note_lost_magnitude(&j->f, &j->subject, j->view.extent[0]);
    return check_feasible(cx, j) && fit_and_verify(cx, j);
}

static void note_accuracy(sp_context *cx, const job *j) {
    /* The default tolerance is missed by this factor before anyone would care. */
    static const double NEWSWORTHY = 100;
    double noise = 0;
    for (const sp_polynomial *poly = j->piecewise.polys;
         poly && poly < j->piecewise.polys + j->piecewise.count; poly++)
        if (!poly->sketched)
            noise = fmax(noise, sp_length_in(poly->error, j->target.unit, j->f.width));
    if (noise > (isnan(j->tolerance) ? NEWSWORTHY : 1) && !j->knots && !j->piecewise.sketched.count)
        sp_warn(cx, "rounding errors in %.100s limit the accuracy of its curve to %.2g",
                j->formula->text, noise * largest_unit(j));
    if (j->piecewise.sketched.count)
        sp_warn(
            cx,
            "%.100s %s %s, so it is sketched from samples there and the fit is not certified; a "
            "narrower range shows more",
            j->formula->text,
            j->repaired ? "could not be fitted" : "has more detail than can be followed",
            sp_name_stretches(cx->pool, &j->subject, j->piecewise.sketched));
}

static bool fit(sp_context *cx, job *j) {
    const sp_source *source = j->source;
    if (!(j->f.domain.low < j->f.domain.high))
        return sp_fail(cx, SP_INVALID, "the range is too narrow for a logarithmic axis");
    size_t notes = cx->warning_count;
    if (!sp_read_fixed_knots(cx, source->fit, j->f.domain, j->subject.log_variable, &j->knots) ||
        !fit_for_view(cx, j))
        return false;
    if (settle_near_constants(j)) {
        cx->warning_count = notes;
        if (!fit_for_view(cx, j))
            return false;
    }
    if (j->piece_count == 0)
        return sp_refuse_absent(cx, &j->subject, &j->zones);
    j->piecewise.sketched =
        sp_ranges_bridged(cx->pool, j->piecewise.sketched, 4 * sp_width(j->f.domain) / SP_CELLS);
    note_accuracy(cx, j);
    for (size_t c = 0; c < j->f.width; c++)
        source->reach->followed.axis[axis_of(j, c)] = j->piecewise.reach[c];
    for (size_t i = 0; i < j->piece_count; i++)
        add_piece(cx, j, &j->pieces[i]);
    return true;
}

bool sp_fit_continuously(sp_context *cx, const sp_source *source, const sp_formula *formula) {
    job *j = SP_NEW(cx->pool, job, 1);
    *j = (job){.source = source,
               .formula = formula,
               .graph = formula->expr.width == 1,
               .tolerance = sp_option_number(source->fit, "tolerance")};
    for (size_t axis = 0; axis < 3; axis++)
        j->log[axis] = sp_axis_is_log(source->plot->options, axis);
    sp_pool *evaluation = sp_pool_child(cx->pool);
    j->f = stored_function(cx, evaluation, j);
    j->target =
        (sp_spline_target){.f = &j->f, .tables = &j->tables, .thrifty = !isnan(j->tolerance)};
    j->subject = (sp_subject){.formula = formula,
                              .log_variable = j->graph && j->log[0],
                              .log_value = j->log[1] || (!j->graph && (j->log[0] || j->log[2]))};
    bool fitted = fit(cx, j);
    sp_pool_free(evaluation);
    return fitted;
}
