/* The part of a banded matrix's inverse that lies within its band. */
#ifndef SP_SERVER_NUMERIC_BAND_INVERSE_H
#define SP_SERVER_NUMERIC_BAND_INVERSE_H

#include "server/numeric/band.h"

/* Those entries of the inverse, given the matrix's Cholesky factor. */
sp_symmetric sp_inverse_in_band(sp_pool *pool, const sp_symmetric *factor);

/* The trace of wide * narrow, where `narrow` has no greater bandwidth. No entry of `wide` beyond
 * that band counts, so it may be such an inverse. */
double sp_trace_of_product(const sp_symmetric *wide, const sp_symmetric *narrow);

#endif
