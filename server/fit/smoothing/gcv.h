/* Generalised cross-validation, which needs one least-squares fit for each smoothness. */
#ifndef SP_SERVER_FIT_SMOOTHING_GCV_H
#define SP_SERVER_FIT_SMOOTHING_GCV_H

#include "protocol/base/context.h"
#include "server/fit/approximation/space.h"

/* The smoothness with which a fit in L2 best predicts samples that it has not seen. */
bool sp_smoothness_by_gcv(sp_context *cx, const sp_samples *samples, const sp_space *space,
                          double *smoothness);

#endif
