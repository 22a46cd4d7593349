/* Peaks and pits too narrow for samples to find, tracked down by interval bounds. */
#ifndef SP_SERVER_FIT_FORMULA_BIVARIATE_PEAKS_H
#define SP_SERVER_FIT_FORMULA_BIVARIATE_PEAKS_H

#include "server/fit/formula/bivariate/bivariate.h"

/* Adds to the window's witnesses the places in `domain` where one coordinate stands out from the
 * samples around by a visible share of `scale`. The function must have bounds. */
void sp_find_hidden_peaks(sp_pool *pool, const sp_bivariate *bivariate, const sp_range domain[2],
                          size_t coordinate, double scale, sp_value_window *window);

#endif
