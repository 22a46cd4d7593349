/* Order statistics in linear time. */
#ifndef SP_SERVER_NUMERIC_SOLVE_MEDIAN_H
#define SP_SERVER_NUMERIC_SOLVE_MEDIAN_H

#include <stddef.h>

/* The number that would stand at `rank` if they were sorted. Reorders them. */
double sp_select(double *numbers, size_t count, size_t rank);

/* The median of at least one number. Reorders them. */
double sp_median(double *numbers, size_t count);

#endif
