/*
 * Banded QR by Givens rotations, for least squares whose normal equations would lose too many
 * digits. LAPACK has no banded QR.
 */
#ifndef SP_SERVER_NUMERIC_SOLVE_BAND_QR_H
#define SP_SERVER_NUMERIC_SOLVE_BAND_QR_H

#include "protocol/base/context.h"
#include "server/numeric/solve/design.h"

typedef struct {
    sp_symmetric factor; /* transpose(R), laid out as sp_symmetric_factor() leaves it */
    size_t width;
    double *rhs;     /* transpose(Q) * values, a row of `width` for each column */
    double leftover; /* the least sum of squares */
} sp_band_qr;

/* Turns two rows of `count` numbers by a Givens rotation. */
static inline void sp_rotate(double *kept, double *passing, size_t count, double cosine,
                             double sine) {
    for (size_t k = 0; k < count; k++) {
        double before = kept[k];
        kept[k] = cosine * before + sine * passing[k];
        passing[k] = cosine * passing[k] - sine * before;
    }
}

/* Equations design * x = values, whose squares count `weight` times their own weights. */
typedef struct {
    const sp_design *design;
    const double *values;  /* NULL for zeros */
    const double *weights; /* or NULL */
    double weight;
} sp_equations;

/* Reduces `count` sets of equations in the same unknowns. Those marked in `held`, which may be
 * NULL, are taken to be 0. False if the work is stopped. */
bool sp_band_qr_of(sp_context *cx, const sp_equations *sets, size_t count, size_t width,
                   const bool *held, sp_band_qr *qr);

/* The rows of R, to stand for all the rows that were reduced. Their values are `rhs`. */
sp_design sp_band_qr_rows(sp_pool *pool, const sp_band_qr *qr);

/* Writes the least-squares solution. The diagonal must hold no zero. */
void sp_band_qr_solve(const sp_band_qr *qr, double *x);

/* The trace of inverse(transpose(R) * R) * matrix, for a matrix of no greater bandwidth. */
double sp_band_qr_trace(sp_pool *pool, const sp_band_qr *qr, const sp_symmetric *matrix);

#endif
