/*
 * Taylor series whose terms are intervals: automatic differentiation over a range of the variable.
 * Term k holds step^k / k! times the k-th derivative at every point of that range. A result may
 * not be one of the operands.
 */
#ifndef SP_SERVER_EXPR_TAYLOR_H
#define SP_SERVER_EXPR_TAYLOR_H

#include "server/expr/interval.h"

#define SP_MAX_ORDER 13

typedef struct {
    size_t length; /* at least 1; further terms are zero */
    sp_interval terms[SP_MAX_ORDER + 1];
} sp_taylor;

/* A term, also past the length. */
static inline sp_interval sp_term(const sp_taylor *a, size_t k) {
    return k < a->length ? a->terms[k] : sp_exactly(0);
}

/* a + b, or a - b if `subtract`. */
void sp_taylor_sum(const sp_taylor *a, const sp_taylor *b, bool subtract, sp_taylor *sum);

/* These give the terms up to `order`. */
void sp_taylor_product(const sp_taylor *a, const sp_taylor *b, size_t order, sp_taylor *product);
void sp_taylor_square(const sp_taylor *a, size_t order, sp_taylor *square);
void sp_taylor_quotient(const sp_taylor *a, const sp_taylor *b, size_t order, sp_taylor *quotient);

/* For any base and one whole exponent, or for a positive base and exponents of which none is whole.
 */
void sp_taylor_power(const sp_taylor *a, sp_interval exponents, size_t order, sp_taylor *power);

/* Term k >= 1 of g(a), from the terms of g'(a) below k. */
sp_interval sp_chain_term(const sp_taylor *a, const sp_taylor *slope, size_t k);

/* The terms of g(a) from 1 to `order`, given g'(a). Term 0 is left as it is. */
void sp_taylor_chain(const sp_taylor *a, const sp_taylor *slope, size_t order, sp_taylor *result);

/* The size of a's terms past the first: the step with which to expand g for sp_taylor_compose(),
 * so that nothing overflows however near a is to a pole of g. */
double sp_taylor_stride(const sp_taylor *a);

/* Likewise the terms of g(a), given g's own series over a's values with that stride as its step. */
void sp_taylor_compose(const sp_taylor *a, const sp_taylor *outer, double stride, size_t order,
                       sp_taylor *result);

/* Turns g's derivatives into its series with this step. */
void sp_taylor_from_derivatives(sp_taylor *derivatives, double step);

#endif
