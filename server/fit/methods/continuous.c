/* This row gives the method its name and options. It fits formulas (function/), not samples. */
#include "server/fit/formula/function/continuous.h"

#include "server/fit/method.h"

static bool refuse_samples(sp_context *cx, const sp_samples *samples, sp_options options,
                           sp_fit *fit) {
    (void)samples;
    (void)options;
    (void)fit;
    sp_set_error(
        cx, SP_USAGE,
        "the method continuous fits an expression of one variable, not samples; use approximate");
    return sp_fail_in(cx, "fit.method");
}

const sp_fit_method sp_continuous_method = {.about = {.names = "continuous",
                                                      .kind = SP_FOR_EXPRESSIONS,
                                                      .phrases = "approximation",
                                                      .options = SP_CONTINUOUS_OPTIONS},
                                            .fit = refuse_samples};
