/* Sums that become a fit's largest and root-mean-square error. */
#ifndef SP_SERVER_FIT_SURFACE_ERRORS_H
#define SP_SERVER_FIT_SURFACE_ERRORS_H

#include "server/fit/samples.h"

#include <math.h>

/* Start zeroed. Squares are kept relative to the largest error, so that they cannot overflow. */
typedef struct {
    double largest, squares, weight;
} sp_error_sum;

/* The distance between two values of width 1 or 3. */
static inline double sp_distance(const double *a, const double *b, size_t width) {
    if (width == 1)
        return fabs(*a - *b);
    double x = a[0] - b[0], y = a[1] - b[1], z = a[2] - b[2], square = x * x + y * y + z * z;
    /* hypot() is slow, and is needed only where the square leaves the range of doubles. */
    return isnormal(square) ? sqrt(square) : hypot(hypot(x, y), z);
}

/* Counts an error with this weight. */
static inline void sp_error_sum_add(sp_error_sum *sum, double error, double weight) {
    sum->weight += weight;
    if (error > sum->largest) {
        sum->squares = weight + sum->squares * (sum->largest / error) * (sum->largest / error);
        sum->largest = error;
    } else if (sum->largest > 0) {
        sum->squares += weight * (error / sum->largest) * (error / sum->largest);
    }
}

/* The errors so far. */
static inline sp_errors sp_error_sum_total(const sp_error_sum *sum) {
    return (sp_errors){sum->largest,
                       sum->weight > 0 ? sum->largest * sqrt(sum->squares / sum->weight) : 0};
}

#endif
