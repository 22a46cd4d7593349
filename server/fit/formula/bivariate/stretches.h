/* Where a graph is unbroken along one line. */
#ifndef SP_SERVER_FIT_FORMULA_BIVARIATE_STRETCHES_H
#define SP_SERVER_FIT_FORMULA_BIVARIATE_STRETCHES_H

#include "server/fit/formula/bivariate/bivariate.h"

#define SP_MOST_STRETCHES 48

/* In rising order. */
typedef struct {
    size_t count;
    sp_range ranges[SP_MOST_STRETCHES];
} sp_stretches;

/* Finds the stretches of the line along `direction` through `at` on which a function of heights
 * exists, stays in the window and neither jumps nor changes its branch. It looks also at the
 * middles of the stretches and gaps of `near`, two lines close by or NULL, so that it follows those
 * as they narrow. False if the line is too ragged. */
bool sp_find_stretches(const sp_bivariate *bivariate, const sp_value_window *window,
                       size_t direction, double at, const sp_stretches *const near[2],
                       sp_stretches *found);

/* Finds just one stretch of the line along y at `x`, far faster, given that stretch on a line close
 * by on either side. False if it moves too much between those to be sure of. */
bool sp_follow_stretch(const sp_bivariate *bivariate, const sp_value_window *window, double x,
                       sp_range before, sp_range after, sp_range *stretch);

#endif
