/*
 * Zones for a stretch where intervals are blind, as past an overflow. Ball arithmetic tells at each
 * of many samples which branch of the formula holds, and bisection finds where that changes.
 */
#ifndef SP_SERVER_FIT_FORMULA_FUNCTION_BRANCHES_H
#define SP_SERVER_FIT_FORMULA_FUNCTION_BRANCHES_H

#include "server/fit/formula/function/partition.h"

/* Appends the zones that make up one in doubt. `budget` counts down the bisections; once they are
 * spent, a change of branch makes its surroundings dense. */
void sp_sample_branches(const sp_function *f, const sp_zone *doubt, size_t *budget,
                        sp_zones *zones);

#endif
