#include "server/expr/taylor.h"

void sp_taylor_sum(const sp_taylor *a, const sp_taylor *b, bool subtract, sp_taylor *sum) {
    sum->length = SP_MAX(a->length, b->length);
    sum->terms[0] = sp_tight_sum(a->terms[0], subtract ? sp_negated(b->terms[0]) : b->terms[0]);
    for (size_t k = 1; k < sum->length; k++) {
        sp_interval other = subtract ? sp_negated(sp_term(b, k)) : sp_term(b, k);
        sum->terms[k] = k >= b->length   ? a->terms[k]
                        : k >= a->length ? other
                                         : sp_plus(a->terms[k], other);
    }
}

/* The sum of a[j] * b[k - j] for j from `first` to `last`, where both have such terms. */
static sp_interval convolve(const sp_taylor *a, const sp_taylor *b, size_t k, size_t first,
                            size_t last) {
    /* The lowest and highest products are summed as they are, and their rounding is allowed for
     * once.
     */
    double low = 0, high = 0, low_size = 0, high_size = 0, count = 1;
    first = SP_MAX(first, k < b->length ? 0 : k - b->length + 1);
    for (size_t j = first; j <= last && j < a->length; j++, count++) {
        sp_interval product = sp_unrounded_product(a->terms[j], b->terms[k - j]);
        low += product.low;
        high += product.high;
        low_size += fabs(product.low);
        high_size += fabs(product.high);
    }
    low -= count * DBL_EPSILON * low_size;
    high += count * DBL_EPSILON * high_size;
    return (sp_interval){isnan(low) ? -INFINITY : low, isnan(high) ? INFINITY : high};
}

void sp_taylor_product(const sp_taylor *a, const sp_taylor *b, size_t order, sp_taylor *product) {
    product->length = SP_MIN(a->length + b->length - 1, order + 1);
    product->terms[0] = sp_tight_product(a->terms[0], b->terms[0]);
    for (size_t k = 1; k < product->length; k++)
        product->terms[k] = convolve(a, b, k, 0, k);
}

void sp_taylor_square(const sp_taylor *a, size_t order, sp_taylor *square) {
    square->length = SP_MIN(2 * a->length - 1, order + 1);
    square->terms[0] = sp_tight_square(a->terms[0]);
    for (size_t k = 1; k < square->length; k++) {
        square->terms[k] = sp_scaled(convolve(a, a, k, 0, (k - 1) / 2), 2);
        if (k % 2 == 0)
            square->terms[k] = sp_plus(square->terms[k], sp_tight_square(a->terms[k / 2]));
    }
}

void sp_taylor_quotient(const sp_taylor *a, const sp_taylor *b, size_t order, sp_taylor *quotient) {
    quotient->length = b->length == 1 ? SP_MIN(a->length, order + 1) : order + 1;
    quotient->terms[0] = sp_tight_quotient(a->terms[0], b->terms[0]);
    if (quotient->length == 1)
        return;
    sp_interval reciprocal = sp_tight_quotient(sp_exactly(1), b->terms[0]);
    for (size_t k = 1; k < quotient->length; k++)
        quotient->terms[k] =
            sp_times(sp_minus(sp_term(a, k), convolve(b, quotient, k, 1, k)), reciprocal);
}

void sp_taylor_power(const sp_taylor *a, sp_interval exponents, size_t order, sp_taylor *power) {
    sp_interval base = a->terms[0];
    double exponent = exponents.low;
    power->length = 1;
    power->terms[0] = sp_power_range(base, exponent);
    if (exponents.high > exponent)
        power->terms[0] = sp_hull(power->terms[0], sp_power_range(base, exponents.high));
    if (order == 0 || exponent == 0)
        return;
    bool polynomial = exponent > 0 && exponent == floor(exponent);
    double stride = sp_taylor_stride(a);
    sp_interval ratio = sp_tight_quotient(sp_exactly(stride), base), factor = sp_exactly(1);
    sp_taylor outer = {polynomial && exponent < (double)order ? (size_t)exponent + 1 : order + 1,
                       {power->terms[0]}};
    for (size_t k = 1; k < outer.length; k++) {
        if (polynomial) {
            double binomial = (exponent - (double)(k - 1)) / (double)k;
            factor = sp_scaled(sp_scaled(factor, binomial), stride);
            outer.terms[k] = sp_times(factor, sp_power_range(base, exponent - (double)k));
        } else {
            sp_interval falling = sp_minus(exponents, sp_exactly((double)(k - 1)));
            outer.terms[k] =
                sp_scaled(sp_times(sp_times(outer.terms[k - 1], ratio), falling), 1 / (double)k);
        }
    }
    sp_taylor_compose(a, &outer, stride, order, power);
}

sp_interval sp_chain_term(const sp_taylor *a, const sp_taylor *slope, size_t k) {
    sp_interval sum = sp_exactly(0);
    for (size_t j = 1; j <= k && j < a->length; j++)
        sum = sp_plus(
            sum, sp_times(sp_scaled(a->terms[j], (double)j / (double)k), sp_term(slope, k - j)));
    return sum;
}

void sp_taylor_chain(const sp_taylor *a, const sp_taylor *slope, size_t order, sp_taylor *result) {
    result->length = order + 1;
    for (size_t k = 1; k <= order; k++)
        result->terms[k] = sp_chain_term(a, slope, k);
}

double sp_taylor_stride(const sp_taylor *a) {
    double stride = 0;
    for (size_t k = 1; k < a->length; k++)
        stride = SP_MAX(stride, sp_magnitude(a->terms[k]));
    return stride < DBL_MIN ? DBL_MIN : SP_MIN(stride, 1 / DBL_MIN);
}

/* Horner's rule in w = (a - a[0]) / stride. Each product with w raises the order by one, so the
 * inner sums need few terms. */
void sp_taylor_compose(const sp_taylor *a, const sp_taylor *outer, double stride, size_t order,
                       sp_taylor *result) {
    sp_taylor w = {.length = a->length};
    for (size_t k = 1; k < a->length; k++)
        w.terms[k] = sp_scaled(a->terms[k], 1 / stride);
    sp_interval value = result->terms[0];
    size_t top = SP_MIN(outer->length - 1, order);
    if (w.length == 2) { /* the common case, as in sin(3*x): each term is simply scaled */
        sp_interval power = w.terms[1];
        result->length = top + 1;
        for (size_t k = 1; k <= top; k++, power = sp_times(power, w.terms[1]))
            result->terms[k] = sp_times(outer->terms[k], power);
        return;
    }
    result->length = 1;
    for (size_t level = top; level > 0; level--) {
        result->terms[0] = outer->terms[level];
        size_t length = SP_MIN(result->length + w.length - 1, order - level + 2);
        for (size_t k = length; k-- > 1;)
            result->terms[k] = convolve(&w, result, k, 1, k);
        result->length = length;
    }
    result->terms[0] = value;
}

void sp_taylor_from_derivatives(sp_taylor *derivatives, double step) {
    sp_interval factor = sp_exactly(1);
    for (size_t k = 1; k < derivatives->length; k++) {
        factor = sp_scaled(factor, step / (double)k);
        derivatives->terms[k] = sp_times(derivatives->terms[k], factor);
    }
}
