/*
 * Equidistribution, the step that all adaptive choices of knots share. A span's error grows as its
 * length to the power degree + 1, which tells how many spans it should become. New knots then give
 * each new span the same share of that need.
 */
#ifndef SP_SERVER_NUMERIC_EQUIDISTRIBUTE_H
#define SP_SERVER_NUMERIC_EQUIDISTRIBUTE_H

#include "protocol/nurbs/range.h"

/* Writes the `parts` - 1 places that divide the positive `needs` of the `spans` between `edges`
 * evenly. Where the needs are whole and sum to `parts`, the edges are among those places. */
void sp_equidistribute(const double *edges, const double *needs, size_t spans, size_t parts,
                       double *places);

#endif
