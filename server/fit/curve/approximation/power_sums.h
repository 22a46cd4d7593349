/* The sums that least squares needs of one knot span's rows, four rows at a time. */
#ifndef SP_SERVER_FIT_CURVE_APPROXIMATION_POWER_SUMS_H
#define SP_SERVER_FIT_CURVE_APPROXIMATION_POWER_SUMS_H

#include "server/fit/curve/approximation/spline_space.h"

/* Rows with t = (u - middle) * scale, which runs from -1 to 1 over the span. */
typedef struct {
    size_t count, degree;
    const double *u, *weights; /* the weights may be NULL */
    const double *values;      /* `stride` apart */
    size_t stride;
    double middle, scale;
    double offset; /* is taken from each value */
} sp_span_rows;

typedef struct {
    double powers[2 * SP_MAX_FIT_DEGREE + 1]; /* of weight * t^k */
    double moments[SP_MAX_FIT_DEGREE + 1];    /* of weight * value * t^k */
} sp_power_sums;

/* The sums, by AVX2 where the processor has it. */
sp_power_sums sp_sum_powers(const sp_span_rows *rows);

/* The same bits on any processor. */
sp_power_sums sp_sum_powers_portably(const sp_span_rows *rows);

#endif
