/* The parameters that control a curve's shape, each given once or for every row. */
#ifndef SP_SERVER_FIT_CURVE_SHAPE_CONTROLS_H
#define SP_SERVER_FIT_CURVE_SHAPE_CONTROLS_H

#include "protocol/options/options.h"
#include "server/fit/curve/shape/chain.h"

/* The options that sp_read_joints() and sp_read_tensions() heed. */
#define SP_CONTROL_OPTIONS "tension|end_tension|nu|omega|sigma1|sigma2|sigma3|beta1|beta2"

/* How two pieces meet (Sarfraz 2008, equation 4.6): p'(+) = sigma1 p'(-), and
 * p''(+) = sigma2 p'(-) + sigma3 p''(-). */
typedef struct {
    double sigma1, sigma2, sigma3;
} sp_joint;

/* Sets the chain's tensions from the options. Each must be more than `least`. */
bool sp_read_tensions(sp_context *cx, sp_options options, double least, sp_chain *chain);

/* A joint for each sample, from the options. At an open end only nu counts. The user's second
 * parameters are taken per mean step, so that the curve does not depend on the parameter's unit. */
bool sp_read_joints(sp_context *cx, sp_options options, const sp_samples *samples,
                    sp_joint **joints);

/* The narrowest of `count` presets, each {name, options}, that heeds the controls given; the one
 * that the option "method" names if that does. The last must heed all. */
const char *sp_preset_name(sp_pool *pool, sp_options options, const char *const (*presets)[2],
                           size_t count);

#endif
