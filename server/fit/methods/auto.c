/* The default: true to every row, and never showing what the rows do not say. */
#include "server/fit/interpolation/condense.h"
#include "server/fit/method.h"
#include "server/fit/shape/monotone.h"

/* Beyond this many rows there are several to a pixel, and rounding the corners adds nothing. */
enum {
    MOST_ROWS_TO_INTERPOLATE = 10000
};

static bool fit_auto(sp_context *cx, const sp_samples *samples, sp_options options, sp_fit *fit) {
    if (SP_MAX(samples->count, samples->series_count) <= MOST_ROWS_TO_INTERPOLATE) {
        fit->curve = sp_monotone_curve(cx->pool, samples, options);
        return true;
    }
    sp_condensed condensed;
    if (!sp_condense(cx, samples, &condensed))
        return false;
    if (!condensed.curve.points) {
        fit->method = "linear";
        return sp_find_method("linear")->fit(cx, samples, options, fit);
    }
    fit->curve = condensed.curve;
    fit->errors = condensed.errors;
    fit->measured = samples->width == 1;
    sp_map_set(cx->pool, &fit->report, "tolerance", sp_real(condensed.tolerance));
    return true;
}

const sp_fit_method sp_auto_method = {
    .names = "auto", .options = "slopes|polynomial", .fit = fit_auto};
