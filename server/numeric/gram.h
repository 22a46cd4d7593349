/* Integrals of products of basis functions, by Gauss-Legendre quadrature. */
#ifndef SP_SERVER_NUMERIC_GRAM_H
#define SP_SERVER_NUMERIC_GRAM_H

#include "protocol/nurbs/curve.h"
#include "server/numeric/band.h"

#define SP_MAX_GAUSS_NODES 32

/* A rule on [0, 1] that is exact for polynomials of degree below 2 * count. */
typedef struct {
    size_t count;
    double nodes[SP_MAX_GAUSS_NODES], weights[SP_MAX_GAUSS_NODES]; /* nodes rise */
} sp_gauss_rule;

/* The rule with this many nodes. */
sp_gauss_rule sp_gauss_legendre(size_t count);

/* The integrals of the products of the curve's basis functions, with the domain scaled to length 1
 * so that they do not depend on units. */
sp_symmetric sp_gram_matrix(sp_pool *pool, const sp_curve *curve);

#endif
