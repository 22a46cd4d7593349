/* A digitised contour as a few cubics with its corners kept (Sarfraz 2008, chapter 13). */
#include "server/fit/outline/tracing/capture.h"

static bool fit_outline(sp_context *cx, const sp_samples *samples, sp_options options,
                        sp_fit *fit) {
    if (samples->width != 2 || samples->fixed_u)
        return sp_fail(cx, SP_USAGE,
                       "the method outline is for a path in the plane, and chooses its parameter; "
                       "leave out -z and -t, or for a formula give --param chord");
    return sp_check_free_ends(cx, options) && sp_capture_outline(cx, samples, options, false, fit);
}

const sp_fit_method sp_outline_method = {.about = {.names = "outline",
                                                   .kind = SP_NEAR_ROWS,
                                                   .phrases = "outline",
                                                   .options = SP_CAPTURE_OPTIONS,
                                                   .implied_by = "pieces|denoise"},
                                         .path_only = true,
                                         .fit = fit_outline};
