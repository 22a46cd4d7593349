/*
 * B-spline wavelets on any two nested knot vectors: fine = P * coarse + Q * details, where P
 * refines, and Q's columns are splines on the fine knots that are orthogonal to all on the coarse.
 * Those of Sarfraz 2008 are for 2^j even cubic spans, and refitting a curve to those would lose the
 * original.
 */
#ifndef SP_SERVER_QUERY_DETAIL_WAVELETS_H
#define SP_SERVER_QUERY_DETAIL_WAVELETS_H

#include "protocol/base/context.h"
#include "protocol/nurbs/curve.h"

/* Writes the points of `coarse`, whose knots are set, and a row of `details` for each point less.
 */
bool sp_wavelet_analysis(sp_context *cx, const sp_curve *fine, sp_curve *coarse, double *details);

/* The reverse: writes the points of `fine`, whose knots are set. */
bool sp_wavelet_synthesis(sp_context *cx, const sp_curve *coarse, const double *details,
                          sp_curve *fine);

#endif
