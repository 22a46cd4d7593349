/*
 * The last check of a curve through or near rows, which every method passes through. The curve must
 * have the shape that was promised, keep its tolerance, and not swing far from the rows.
 */
#ifndef SP_SERVER_FIT_PROMISES_H
#define SP_SERVER_FIT_PROMISES_H

#include "server/fit/method.h"

/* As `method->fit`. An approximation that swings or breaks its shape is fitted again with a rising
 * penalty on bending. An interpolant keeps its definition. Either way a note says so, and a shape
 * that cannot be kept is an error. */
bool sp_fit_as_promised(sp_context *cx, const sp_fit_method *method, const sp_samples *samples,
                        sp_options options, sp_fit *fit);

/* Warns if the stored curve's largest error is beyond the option "tolerance", or may be by
 * rounding.
 */
void sp_check_tolerance(sp_context *cx, sp_options options, const sp_curve *curve, size_t width,
                        double largest);

#endif
