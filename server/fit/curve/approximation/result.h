/* From an approximant to what a fit method returns. */
#ifndef SP_SERVER_FIT_CURVE_APPROXIMATION_RESULT_H
#define SP_SERVER_FIT_CURVE_APPROXIMATION_RESULT_H

#include "server/fit/curve/approximation/approximation.h"
#include "server/fit/method.h"

/* Makes an approximant a method's result, with its report and warnings. */
void sp_approximant_result(sp_context *cx, const sp_samples *samples, const sp_approximation *how,
                           const sp_approximant *approximant, sp_fit *fit);

#endif
