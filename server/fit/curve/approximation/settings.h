/* From the options of the methods approximate and smooth to the settings of an approximation. */
#ifndef SP_SERVER_FIT_CURVE_APPROXIMATION_SETTINGS_H
#define SP_SERVER_FIT_CURVE_APPROXIMATION_SETTINGS_H

#include "server/fit/curve/approximation/approximation.h"

/* The options that sp_read_approximation() reads, but for those of rational fits. */
#define SP_APPROXIMATION_OPTIONS "degree|norm|ends|pin_ends|param_correction|shape"

/* Refuses "seed" and "iterations" unless the options, of a curve or of a whole surface, ask for a
 * search that heeds them. */
bool sp_check_search_options(sp_context *cx, sp_options options);

/* Reads the options, and refuses those that contradict one another or the samples. */
bool sp_read_approximation(sp_context *cx, const sp_samples *samples, sp_options options,
                           sp_approximation *how);

#endif
