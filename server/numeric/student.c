#include "server/numeric/student.h"

#include <float.h>
#include <math.h>

/* Beyond this the distribution changes by less than the rounding of its gamma functions. */
static const double MOST_DOF = 1e7;

/* lgamma() would write to a global. */
static double log_gamma(double x) {
    int sign;
    return lgamma_r(x, &sign);
}

/* The regularised incomplete beta function, by its hypergeometric series. For x up to a half. */
static double incomplete_beta(double x, double a, double b) {
    double sum = 1, term = 1;
    for (int n = 0; term > DBL_EPSILON * sum; n++) {
        term *= x * (a + b + n) / (a + 1 + n);
        sum += term;
    }
    double log_beta = log_gamma(a) + log_gamma(b) - log_gamma(a + b);
    return exp(a * log(x) + b * log1p(-x) - log_beta) * sum / a;
}

static double probability_within(double t, double dof) {
    double square = t * t;
    return square < dof ? incomplete_beta(square / (dof + square), 0.5, dof / 2)
                        : 1 - incomplete_beta(dof / (dof + square), dof / 2, 0.5);
}

double sp_student_bound(double level, double dof) {
    double low = 0, high = 1;
    dof = fmin(dof, MOST_DOF);
    while (probability_within(high, dof) < level)
        high *= 2;
    for (int bit = 0; bit < DBL_MANT_DIG; bit++) {
        double middle = (low + high) / 2;
        *(probability_within(middle, dof) < level ? &low : &high) = middle;
    }
    return high;
}
