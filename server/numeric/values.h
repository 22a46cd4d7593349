/* Plain arrays of numbers. */
#ifndef SP_SERVER_NUMERIC_VALUES_H
#define SP_SERVER_NUMERIC_VALUES_H

#include "protocol/nurbs/curve.h"

/* `count` values that run evenly over a range, its ends included. */
double *sp_even_values(sp_pool *pool, sp_range range, size_t count);

/* The range of `count` values that lie `stride` apart. NaN is passed over, and if nothing else is
 * there, low > high. */
sp_range sp_range_of(const double *values, size_t count, size_t stride);

/* Place `index` of `count` from one end of a range to the other. */
double sp_even_place(sp_range range, size_t index, size_t count);

#endif
