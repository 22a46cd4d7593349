/*
 * The covariance of a fitted graph's control values, as the key "covariance" of its report holds
 * it. It has knots of its own, since the stored curve may have been clamped or given more.
 */
#ifndef SP_SERVER_NUMERIC_COVARIANCE_H
#define SP_SERVER_NUMERIC_COVARIANCE_H

#include "protocol/base/context.h"
#include "protocol/base/value.h"
#include "protocol/nurbs/curve.h"

typedef struct {
    size_t degree, count; /* of the basis; the count is 0 if there is no covariance */
    double *knots;
    /* `count` rows of degree + 1: entry k of row i is for control values i and i + k. Values that
     * lie further apart share no span, so no standard error needs them. */
    double *entries;
    double scale; /* the entries are in units of its square, which itself might overflow */
} sp_covariance;

/* The standard error of a sum of the degree + 1 control values of a span, each times its factor. */
double sp_standard_error(const sp_covariance *covariance, size_t span, const double *factors);

/* The map for a report. */
sp_value sp_covariance_encode(sp_pool *pool, const sp_covariance *covariance);

/* Reads such a map, or nil for none. A client may have written it, so it is checked. */
bool sp_covariance_decode(sp_context *cx, sp_value map, sp_covariance *covariance);

#endif
