/* The splines on one knot vector, open or closed, as the solvers see them. */
#ifndef SP_SERVER_FIT_CURVE_APPROXIMATION_SPLINE_SPACE_H
#define SP_SERVER_FIT_CURVE_APPROXIMATION_SPLINE_SPACE_H

#include "server/fit/samples.h"
#include "server/numeric/solve/design.h"

typedef struct {
    sp_curve curve; /* its knots count; those of a closed one are periodic, not clamped */
    bool closed;
    size_t columns; /* free control points: a closed curve's last `degree` repeat its first */
} sp_spline_space;

/* The number of samples that are data: all but the seam of closed ones. */
static inline size_t sp_data_count(const sp_samples *samples) {
    return samples->count - samples->closed;
}

/* The range of the samples' parameter values. */
static inline sp_range sp_samples_domain(const sp_samples *samples) {
    return (sp_range){samples->u[0], samples->u[samples->count - 1]};
}

/* The samples at `count` rising indices, which for closed ones include the first and the last. */
sp_samples sp_samples_at(sp_pool *pool, const sp_samples *samples, const size_t *indices,
                         size_t count);

/* The space for these samples with sorted interior knots that lie strictly within their domain. */
sp_spline_space sp_space_on(sp_pool *pool, const sp_samples *samples, size_t degree,
                            const double *interior, size_t count);

/* The column of a control point. */
static inline uint32_t sp_space_column(const sp_spline_space *space, size_t point) {
    return space->closed ? sp_ring_column(point, space->columns) : (uint32_t)point;
}

/* The basis at `count` parameter values. */
sp_design sp_space_design(sp_pool *pool, const sp_spline_space *space, const double *u,
                          size_t count);

/* The basis functions of a span as polynomials in t, which runs from 0 to 1 over the part `part`
 * of the span, itself from 0 to 1: `powers[k][j]` is the coefficient of t^k in function j. */
typedef double sp_span_matrix[SP_MAX_FIT_DEGREE + 1][SP_MAX_FIT_DEGREE + 1];
void sp_span_powers(const sp_curve *curve, size_t span, sp_range part, sp_span_matrix powers);

/* Rows that give the turns of the control polygon: its slopes' jumps over the root of the distance
 * between them, on a domain of length 1. */
sp_design sp_space_turns(sp_pool *pool, const sp_spline_space *space);

/* Rows whose squares sum to the integral of the squared second derivative, on a domain of length
 * 1. For degree 1 they are the turns. */
sp_design sp_space_bending(sp_pool *pool, const sp_spline_space *space);

/* The curve with these points, and these weights or NULL, of the columns. It shares the knots. */
sp_curve sp_space_curve(sp_pool *pool, const sp_spline_space *space, const double *points,
                        const double *weights);

#endif
