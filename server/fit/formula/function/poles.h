/* How far a curve is followed up the flank of a pole. */
#ifndef SP_SERVER_FIT_FORMULA_FUNCTION_POLES_H
#define SP_SERVER_FIT_FORMULA_FUNCTION_POLES_H

#include "server/fit/formula/function/partition.h"
#include "server/fit/formula/function/subdivide.h"

/* How near to a pole, on side 0 or 1, the goal can be met. */
double sp_pole_edge(const sp_subdivision *division, const sp_zone *event, size_t side);

/* A weak pole, such as a logarithm's, may still be in view at that place `from`. Its curve then
 * goes on in straight lines as far as there are doubles, and from there upright out of the window.
 * Either way this notes where the curve ends. */
void sp_finish_pole(sp_subdivision *division, const sp_zone *event, size_t side, double from);

#endif
