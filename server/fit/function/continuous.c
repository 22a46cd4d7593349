#include "server/fit/function/continuous.h"

#include "protocol/plot/view.h"
#include "protocol/version.h"
#include "server/expr/step.h"
#include "server/fit/function/asked.h"
#include "server/fit/function/notes.h"
#include "server/fit/function/placement.h"
#include "server/fit/function/request.h"
#include "server/fit/function/spline.h"
#include "server/fit/function/view.h"
#include "server/fit/numeric/graph.h"

/* Past this many spans the default tolerance gives way: such detail is far below a pixel. */
static const double MOST_DEFAULT_SPANS = 60000;

typedef struct {
    const sp_source *source;
    const sp_formula *formula;
    bool graph, log[3];
    sp_function f;
    sp_chebyshev tables;
    sp_zones zones;
    sp_view view;
    sp_trace trace;
    sp_norm norm;
    const sp_numbers *knots; /* NULL if they adapt */
    double tolerance;        /* as the user gave it, or NaN */
} job;

static size_t axis_of(const job *j, size_t component) {
    return j->graph ? 1 : component;
}

/* The function in the coordinates that are stored. */
static sp_function stored_function(sp_context *cx, const job *j) {
    sp_builder builder = {.pool = cx->pool};
    sp_range domain = j->formula->range;
    size_t variable = sp_build_variable(&builder, 0), results[SP_COMPONENTS];
    if (j->graph && j->log[0]) {
        variable =
            sp_build_binary(&builder, SP_OP_POWER, sp_build_constant(&builder, 10), variable);
        domain = (sp_range){log10(domain.low), log10(domain.high)};
    }
    sp_build_expr(&builder, &j->formula->expr, &variable, results);
    for (size_t c = 0; c < j->formula->expr.width; c++)
        if (j->log[axis_of(j, c)])
            results[c] = sp_build_unary(&builder, SP_OP_LOG10, results[c]);
    sp_expr expr = sp_build_finish(&builder, results, j->formula->expr.width);
    return sp_function_new(cx, &expr, domain);
}

static bool trace(job *j) {
    sp_wish wish = {.shown = j->graph ? sp_asked_range(j->source, 0) : (sp_range){NAN, NAN}};
    for (size_t c = 0; c < j->f.width; c++)
        wish.ranges[c] = sp_asked_range(j->source, axis_of(j, c));
    sp_chebyshev_init(&j->tables);
    if (!sp_find_zones(&j->f, &j->zones) ||
        !sp_find_view(&j->f, &j->zones, &j->tables, &wish, &j->view))
        return false;

    sp_goal goal = j->view.goal;
    goal.join_jumps = sp_option_on(j->source->fit, "join_jumps");
    for (size_t c = 0; c < j->f.width; c++) {
        j->norm.unit[c] = isnan(j->tolerance) ? goal.unit[c] : j->tolerance;
        goal.unit[c] = fmax(fmin(j->norm.unit[c], 0.01 * goal.scale[c]), sp_spacing(goal.view[c]));
    }
    return sp_trace_function(&j->f, &j->zones, &goal, &j->tables, &j->view.care, &j->trace);
}

static double largest_unit(const job *j) {
    return fmax(j->norm.unit[0], fmax(j->norm.unit[1], j->norm.unit[2]));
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
    for (const sp_panel *panel = j->trace.panels; panel < j->trace.panels + j->trace.count;
         panel++) {
        double error = panel->proven ? sp_length_in(panel->error, ONES, j->f.width) : 0;
        place = error > noise ? sp_middle(panel->range) : place;
        noise = fmax(noise, error);
    }
    if (noise > 0.75 * j->tolerance)
        return refuse_tolerance(cx, j, 2 * noise,
                                sp_format(cx->pool, "rounding errors are too large near %.40s = %g",
                                          j->formula->variable,
                                          j->graph && j->log[0] ? pow(10, place) : place));
    sp_run_of_panels all = {j->trace.panels, j->trace.count, {NULL, NULL}};
    double most = isnan(j->tolerance) ? MOST_DEFAULT_SPANS : SP_MOST_SPANS / 2.0;
    sp_knot_density density = sp_measure_density(cx->pool, &j->norm, &all);
    double coarser =
        j->knots ? 1
                 : pow(density.marks[density.count - 1].spans / most, (double)j->norm.degree + 1);
    if (coarser <= 1)
        return true;
    if (!isnan(j->tolerance))
        return refuse_tolerance(cx, j, 1.1 * coarser * j->tolerance,
                                "that takes too many knots at this --degree");
    for (size_t c = 0; c < j->f.width; c++)
        j->norm.unit[c] *= coarser;
    sp_warn(cx,
            "%.100s has so much detail that it is fitted to %.2g only; narrow the range or give a "
            "--tolerance",
            j->formula->text, largest_unit(j));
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
    if (j->norm.orders)
        sp_map_set(pool, &report, "derivative_errors",
                   sp_numbers_value(pool, piece->misfit.derivatives + 1, j->norm.orders, false));
    sp_range reach = j->trace.reach[j->graph ? 0 : 1];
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
    if (!piece->met && j->norm.orders) {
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

static bool fit_pieces(sp_context *cx, const job *j) {
    double largest = 0;
    for (size_t first = 0, count; first < j->trace.count; first += count) {
        sp_piece piece;
        count = sp_piece_length(j->trace.panels + first, j->trace.count - first);
        sp_report_progress(cx, (double)first / (double)j->trace.count);
        if (!sp_fit_piece(cx, &j->norm, j->trace.panels + first, count, j->knots, &piece) ||
            !check_met(cx, j, &piece))
            return false;
        add_piece(cx, j, &piece);
        largest = fmax(largest, piece.misfit.largest);
    }
    if (largest > (isnan(j->tolerance) ? 100 : 1) && !j->knots &&
        j->trace.dense.low > j->trace.dense.high)
        sp_warn(cx, "rounding errors in %.100s limit the accuracy of its curve to %.2g",
                j->formula->text, largest * largest_unit(j));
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
    j->f = stored_function(cx, j);
    j->norm = (sp_norm){.f = &j->f, .tables = &j->tables, .thrifty = !isnan(j->tolerance)};
    if (!(j->f.domain.low < j->f.domain.high))
        return sp_fail(cx, SP_INVALID, "the range is too narrow for a logarithmic axis");
    sp_subject subject = {.formula = formula,
                          .log_variable = j->graph && j->log[0],
                          .log_value = j->log[1] || (!j->graph && (j->log[0] || j->log[2]))};
    if (!sp_read_norm(cx, source->fit, &j->norm) ||
        !sp_read_fixed_knots(cx, source->fit, j->f.domain, subject.log_variable, &j->knots) ||
        !trace(j))
        return false;
    if (j->trace.count == 0)
        return sp_refuse_absent(cx, &subject, &j->zones);
    for (size_t c = 0; c < j->f.width; c++)
        source->reach->followed.axis[axis_of(j, c)] = j->trace.reach[c];
    sp_weigh_derivatives(&j->trace, j->view.goal.scale, &j->norm);
    sp_note_omissions(cx, &subject, &j->zones, j->trace.dense);
    return check_feasible(cx, j) && fit_pieces(cx, j);
}
