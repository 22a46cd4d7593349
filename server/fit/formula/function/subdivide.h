/* Adaptive subdivision: halves a range until a Chebyshev polynomial fits each part. */
#ifndef SP_SERVER_FIT_FORMULA_FUNCTION_SUBDIVIDE_H
#define SP_SERVER_FIT_FORMULA_FUNCTION_SUBDIVIDE_H

#include "server/fit/formula/function/chebyshev_piece.h"
#include "server/fit/formula/function/tolerances.h"
#include "server/fit/formula/function/verification.h"

typedef struct {
    sp_polynomial *polys;
    size_t count;
    sp_ranges sketched;            /* what was too fine to follow */
    sp_range reach[SP_COMPONENTS]; /* beyond these values, some part of the curve was left out */
} sp_piecewise;

/* Halving a range more often than this leaves less than the smallest double. */
#define SP_SUBDIVISION_DEPTH 1100

typedef struct {
    const sp_function *f;
    const sp_tolerances *goal;
    const sp_chebyshev *tables;
    sp_piecewise piecewise;
    size_t capacity;
    int next_smoothness; /* of the joint before the next polynomial */
    sp_care care;
    bool trusting;              /* no proofs are tried */
    size_t effort, most_effort; /* in ranges tried within cells; a proof counts as several */
    /* In the cell under way, how many ranges at each depth were too rough, or lacked a proof. */
    unsigned short rough[SP_SUBDIVISION_DEPTH], doubtful[SP_SUBDIVISION_DEPTH];
    unsigned crowd; /* how many of each it may have */
    size_t deepest, bends;
} sp_subdivision;

/* Appends a polynomial, joined as `next_smoothness` says. */
void sp_subdivision_add(sp_subdivision *division, const sp_polynomial *poly);

/* Covers a range in which the function is continuous; an empty one is ignored. False if the effort
 * is spent or the work is called off. */
bool sp_subdivide(sp_subdivision *division, sp_range range);

/* Notes that the curve was cut short at this point, on its way out of the view. */
void sp_subdivision_note_cut(sp_subdivision *division, const double *value);

#endif
