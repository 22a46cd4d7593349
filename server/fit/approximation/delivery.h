/* From an approximant to what a fit method returns. */
#ifndef SP_SERVER_FIT_APPROXIMATION_DELIVERY_H
#define SP_SERVER_FIT_APPROXIMATION_DELIVERY_H

#include "server/fit/approximation/approximation.h"
#include "server/fit/method.h"

/* Makes an approximant a method's result, with its report and warnings. */
void sp_deliver_approximant(sp_context *cx, const sp_samples *samples, const sp_approximation *how,
                            const sp_approximant *approximant, sp_fit *fit);

#endif
