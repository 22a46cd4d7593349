/* The automatic range of a function of two variables, and whether it has poles. */
#ifndef SP_SERVER_FIT_FORMULA_BIVARIATE_AUTOSCALE_H
#define SP_SERVER_FIT_FORMULA_BIVARIATE_AUTOSCALE_H

#include "server/fit/formula/bivariate/bivariate.h"

/* Finds the window on a function. `asked` holds the user's range of each coordinate, with NaN for
 * an open end. Towards a pole the view shows the robust range of the values. False if there are
 * none. */
bool sp_autoscale_bivariate(sp_pool *pool, const sp_bivariate *bivariate, const sp_range *asked,
                            sp_value_window *window);

#endif
