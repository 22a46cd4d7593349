#include "server/fit/promises.h"

#include "protocol/base/number.h"
#include "server/fit/inspection.h"
#include "server/numeric/solve/problem.h"
#include "server/numeric/values.h"

#include <float.h>
#include <math.h>

/* A curve overshoots if it leaves the rows' range by this share of it. */
static const double FAR = 0.5;
/* The penalty grows until the curve keeps within this share. */
static const double NEAR = 0.25;
/* The penalty is a smoothness (curve/smoothing/smoothness.h). It starts at this share of a span. */
static const double SLIGHTEST = 0.003;
/* It grows by this factor at a time, up to the smoothness that makes a straight line. */
static const double STIFFENING = 2.5, STIFFEST = 4;

typedef struct {
    const sp_fit_method *method;
    const sp_samples *samples;
    sp_options options;
    size_t notes; /* the warnings before the fit */
} job;

static unsigned broken_shapes(sp_context *cx, const job *j, const sp_fit *fit) {
    return fit->shapes ? sp_broken_shapes(cx->pool, j->samples, &fit->curve, fit->shapes) : 0;
}

static bool misses_tolerance(sp_context *cx, const job *j, const sp_fit *fit) {
    sp_samples moved = *j->samples;
    moved.u = fit->u ? (double *)fit->u : moved.u;
    return sp_option_given(j->options, "tolerance") &&
           sp_samples_errors(cx->pool, &moved, &fit->curve).largest >
               sp_option_number(j->options, "tolerance");
}

/* Sets `found` if a penalty gives a sound curve. More of it cannot mend a missed tolerance. */
static bool stiffen(sp_context *cx, const job *j, sp_fit *fit, bool *found) {
    const char **notes = sp_copy(cx->pool, cx->warnings, cx->warning_count, sizeof *notes);
    size_t note_count = cx->warning_count;
    double bending = SLIGHTEST / (double)fit->curve.count, least = FAR;
    for (; bending < STIFFENING * STIFFEST && least > NEAR; bending *= STIFFENING) {
        sp_fit trial = {.bending = bending};
        cx->warning_count = j->notes;
        bool fitted = j->method->fit(cx, j->samples, j->options, &trial);
        if (!fitted && !sp_forgive_failed_fit(cx))
            return false;
        if (sp_option_given(j->options, "tolerance") &&
            (!fitted || misses_tolerance(cx, j, &trial)))
            break;
        double swing = fitted ? sp_overshoot_of(j->samples, &trial.curve, NEAR) : INFINITY;
        if (swing > least || broken_shapes(cx, j, &trial)) {
            if (*found)
                break;
            continue;
        }
        least = swing;
        *fit = trial;
        *found = true;
        notes = sp_copy(cx->pool, cx->warnings, note_count = cx->warning_count, sizeof *notes);
    }
    cx->warning_count = j->notes;
    for (size_t i = j->notes; i < note_count; i++)
        sp_warn(cx, "%s", notes[i]);
    return true;
}

/* The default curve passes through every row without overshoot, so it meets any tolerance that the
 * rows allow. */
static bool pass_through_rows(sp_context *cx, const job *j, sp_fit *fit, bool *found) {
    sp_samples merged = sp_samples_merged(cx->pool, j->samples);
    sp_fit trial = {.shapes = fit->shapes, .method = "auto"};
    size_t note_count = cx->warning_count;
    if (!sp_find_method("auto")->fit(cx, &merged, (sp_options){0}, &trial))
        return false;
    trial.measured = false;
    *found = !misses_tolerance(cx, j, &trial) && !broken_shapes(cx, j, &trial) &&
             sp_overshoot_of(j->samples, &trial.curve, FAR) <= FAR;
    cx->warning_count = *found ? j->notes : note_count;
    *fit = *found ? trial : *fit;
    return true;
}

static bool refit(sp_context *cx, const job *j, bool swings, sp_fit *fit, bool *found) {
    const char *fault = swings ? "swing far beyond the rows" : "lose its shape to rounding";
    if (!stiffen(cx, j, fit, found))
        return false;
    if (*found) {
        sp_warn(cx, "the curve would %s, so it is fitted with a slight penalty on bending", fault);
        return true;
    }
    if (sp_option_given(j->options, "tolerance") && !pass_through_rows(cx, j, fit, found))
        return false;
    if (*found)
        sp_warn(cx,
                "within this tolerance the curve would %s, even with a penalty on bending, so it "
                "passes through them as --method auto does",
                fault);
    return true;
}

static size_t steepest_interval(const sp_samples *graph) {
    size_t steepest = 0;
    double most = 0;
    for (size_t i = 0; i + 1 < graph->count; i++) {
        double slope =
            fabs(graph->values[i + 1] - graph->values[i]) / (graph->u[i + 1] - graph->u[i]);
        steepest = slope > most ? i : steepest;
        most = fmax(most, slope);
    }
    return steepest;
}

static void note_swing(sp_context *cx, const job *j, bool approximates) {
    const sp_samples *samples = j->samples;
    size_t at = samples->graph && !approximates ? steepest_interval(samples) : 0;
    const char *cause = samples->graph && !approximates
                            ? sp_format(cx->pool, ", which are steepest from x = %s to %s",
                                        sp_number_text(samples->u[at]).text,
                                        sp_number_text(samples->u[at + 1]).text)
                            : "";
    sp_warn(cx, "the curve swings far beyond the rows%s; --method auto does not swing at all",
            cause);
}

bool sp_fit_as_promised(sp_context *cx, const sp_fit_method *method, const sp_samples *samples,
                        sp_options options, sp_fit *fit) {
    job j = {method, samples, options, cx->warning_count};
    bool approximates = method->approximates && method->approximates(options), mended = false;
    if (!method->fit(cx, samples, options, fit))
        return false;
    if (fit->curve.degree == 1 && !approximates)
        return true;
    bool swings = sp_overshoot_of(samples, &fit->curve, FAR) > FAR,
         broken = broken_shapes(cx, &j, fit);
    if ((swings || broken) && approximates && method->stiffens &&
        !refit(cx, &j, swings, fit, &mended))
        return false;
    if (broken && !mended)
        return sp_fail(cx, SP_FIT_FAILED, "no curve of this shape was found %s the rows; %s",
                       sp_option_given(options, "tolerance") ? "within the tolerance of" : "for",
                       sp_option_given(options, "tolerance") ? "raise it, or leave out --shape"
                                                             : "some may be too close together");
    if (swings && !mended)
        note_swing(cx, &j, approximates);
    return true;
}

void sp_check_tolerance(sp_context *cx, sp_options options, const sp_curve *curve, size_t width,
                        double largest) {
    /* A miss of up to so many roundings of the control points is put down to those. */
    static const double ROUNDINGS = 1000;
    double tolerance = sp_option_number(options, "tolerance"), size = 0;
    if (!sp_option_given(options, "tolerance"))
        return;
    for (size_t c = curve->dimension - width; c < curve->dimension; c++) {
        sp_range range = sp_range_of(curve->points + c, curve->count, curve->dimension);
        size = fmax(size, fmax(-range.low, range.high));
    }
    if (largest > tolerance + ROUNDINGS * DBL_EPSILON * size)
        sp_warn(cx, "--tolerance %g is not met: the curve is %g from a row", tolerance, largest);
    else if (largest > tolerance || DBL_EPSILON * size > tolerance)
        sp_warn(cx,
                "the tolerance holds only up to rounding, since the control points reach %.3g; "
                "raise it to be sure of it",
                size);
}
