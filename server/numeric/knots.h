/* Knot vectors. A curve that is made here has its knots set and its points still to be found. */
#ifndef SP_SERVER_NUMERIC_KNOTS_H
#define SP_SERVER_NUMERIC_KNOTS_H

#include "protocol/base/read.h"
#include "protocol/nurbs/curve.h"

/* On `domain` cut into equal spans. Spans too short for a double to tell their ends apart merge. */
sp_curve sp_curve_on_even_knots(sp_pool *pool, size_t degree, size_t dimension, sp_range domain,
                                size_t segments);

/* On the user's list of interior knots, which is checked. Knots at or beyond the ends are dropped,
 * so a list may include the ends or not. */
bool sp_curve_on_given_knots(sp_context *cx, sp_numbers given, size_t degree, size_t width,
                             sp_range domain, sp_curve *curve);

/* With the same spans as `curve`, but on outer knots that repeat them round and round. */
sp_curve sp_with_periodic_knots(sp_pool *pool, sp_curve curve);

/* Refines a fitted curve by the user's knots, overwriting their list. Those that lie outside it or
 * would break it are passed over, with a warning unless it is one `piece` of several. */
bool sp_insert_given_knots(sp_context *cx, sp_numbers knots, bool piece, sp_curve *curve);

#endif
