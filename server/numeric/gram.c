#include "server/numeric/gram.h"

#include <math.h>

/* The Legendre polynomial of this degree at x, and its slope. */
static double legendre(size_t degree, double x, double *slope) {
    double value = 1, previous = 0;
    for (size_t k = 1; k <= degree; k++) {
        double next = ((double)(2 * k - 1) * x * value - (double)(k - 1) * previous) / (double)k;
        previous = value;
        value = next;
    }
    *slope = (double)degree * (x * value - previous) / (x * x - 1);
    return value;
}

sp_gauss_rule sp_gauss_legendre(size_t count) {
    enum {
        NEWTON_STEPS = 5
    };
    sp_gauss_rule rule = {.count = count};
    for (size_t i = 0; i < count; i++) {
        double x = -cos(M_PI * ((double)i + 0.75) / ((double)count + 0.5)), slope = 1;
        for (int step = 0; step < NEWTON_STEPS; step++) {
            double value = legendre(count, x, &slope);
            x -= value / slope;
        }
        rule.nodes[i] = (1 + x) / 2;
        rule.weights[i] = 1 / ((1 - x * x) * slope * slope);
    }
    return rule;
}

sp_symmetric sp_gram_matrix(sp_pool *pool, const sp_curve *curve) {
    size_t degree = curve->degree;
    sp_symmetric gram = sp_symmetric_new(pool, curve->count, degree);
    sp_gauss_rule rule = sp_gauss_legendre(degree + 1);
    sp_range domain = sp_curve_domain(curve);
    for (size_t span = degree; span < curve->count; span++) {
        /* The span's knots, measured from its start so that a large offset costs no digits. */
        double knots[2 * SP_MAX_DEGREE + 2], basis[SP_MAX_DEGREE + 1];
        for (size_t i = 0; i <= 2 * degree + 1; i++)
            knots[i] = (curve->knots[span - degree + i] - curve->knots[span]) / sp_width(domain);
        double length = knots[degree + 1];
        for (size_t node = 0; node < rule.count && length > 0; node++) {
            sp_basis(knots, degree, degree, length * rule.nodes[node], basis);
            sp_symmetric_add_outer(&gram, span - degree, basis, degree + 1,
                                   length * rule.weights[node]);
        }
    }
    return gram;
}
