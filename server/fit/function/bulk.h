/* Where a function with a pole spends most of its domain, as told by even samples. */
#ifndef SP_SERVER_FIT_FUNCTION_BULK_H
#define SP_SERVER_FIT_FUNCTION_BULK_H

#include "server/expr/interval.h"

/* The range of rising values without the share `tail` at each end, but not far outside their middle
 * half, nor many typical deviations from their median: exp(1/x) and x^-12 are huge on a good part
 * of their domain. With no values, low > high. */
sp_range sp_bulk_of(const double *values, size_t count, double tail);

#endif
