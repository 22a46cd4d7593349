/* The default: true to every row, and never showing what the rows do not say. */
#include "server/fit/curve/interpolation/compress.h"
#include "server/fit/curve/shape/monotone.h"
#include "server/fit/method.h"

/* Beyond this many rows there are several to a pixel, and rounding the corners adds nothing. */
enum {
    MOST_ROWS_TO_INTERPOLATE = 10000
};

static bool fit_auto(sp_context *cx, const sp_samples *samples, sp_options options, sp_fit *fit) {
    if (SP_MAX(samples->count, samples->series_count) <= MOST_ROWS_TO_INTERPOLATE) {
        fit->curve = sp_monotone_curve(cx->pool, samples, options);
        return true;
    }
    sp_compressed compressed;
    if (!sp_compress(cx, samples, &compressed))
        return false;
    if (!compressed.curve.points) {
        fit->method = "linear";
        return sp_find_method("linear")->fit(cx, samples, options, fit);
    }
    fit->curve = compressed.curve;
    fit->errors = compressed.errors;
    fit->measured = samples->width == 1;
    sp_map_set(cx->pool, &fit->report, "tolerance", sp_real(compressed.tolerance));
    return true;
}

const sp_fit_method sp_auto_method = {.about = {.names = "auto",
                                                .kind = SP_THROUGH_ROWS,
                                                .phrases = "data",
                                                .options = "slopes|polynomial"},
                                      .fit = fit_auto};
